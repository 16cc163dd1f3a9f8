package io.tarn.http;

import io.tarn.config.ConfigException;
import io.tarn.config.ListenAddress;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps a listener without tokens away from other machines, and from web pages of other sites. */
final class LoopbackGuard {
    private static final Pattern LOCAL =
            Pattern.compile("(?i)(https?://)?(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

    private LoopbackGuard() {}

    static boolean isLoopback(ListenAddress address) {
        return LOCAL.matcher(address.host()).matches();
    }

    static void checkAddress(String role, ListenAddress address) {
        if (!isLoopback(address)) {
            throw new ConfigException(
                    role + ".listen is " + address + ", but a listener without tokens binds to loopback only");
        }
    }

    static void checkRequest(Exchange exchange) {
        for (String header : List.of("Host", "Origin")) {
            if (exchange.header(header)
                    .filter(value -> !LOCAL.matcher(value).matches())
                    .isPresent()) {
                throw new HttpError(403, "a listener without tokens takes only a loopback " + header + " header");
            }
        }
    }
}
