package io.tarn.config;

import java.net.URI;
import java.net.URISyntaxException;

/** Where a listener binds. Port 0 takes any free port. */
public record ListenAddress(String host, int port) {
    static ListenAddress read(Section section, int defaultPort) {
        String text = section.string("listen").orElse("127.0.0.1:" + defaultPort);
        try {
            URI uri = new URI("//" + text).parseServerAuthority();
            if (uri.getHost() != null
                    && uri.getPort() >= 0
                    && uri.getPort() <= 65_535
                    && uri.getPath().isEmpty()) {
                return new ListenAddress(uri.getHost(), uri.getPort());
            }
        } catch (URISyntaxException e) {
            // Reported below, like any other wrong form.
        }
        throw section.error("listen", "must be host:port, such as \"127.0.0.1:" + defaultPort + "\"");
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
