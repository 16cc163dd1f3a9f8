package io.tarn.config;

import io.tarn.wire.InvalidBatchException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What the tables of both listeners have.
 *
 * @param role the table's name
 * @param tokensFile without it everyone is let in, and the listener must be on loopback
 * @param allowed if there are none, any address is
 */
public record ListenerSettings(
        String role, ListenAddress address, Optional<Path> tokensFile, Optional<Tls> tls, List<AddressRange> allowed) {
    /** PEM files. */
    public record Tls(Path certificateFile, Path keyFile) {}

    static ListenerSettings read(String role, Section section, int defaultPort) {
        Optional<Path> certificate = section.path("certificate_file");
        Optional<Path> key = section.path("key_file");
        if (certificate.isPresent() != key.isPresent()) {
            throw section.error(
                    key.isPresent() ? "key_file" : "certificate_file",
                    "needs " + (key.isPresent() ? "certificate_file" : "key_file") + " beside it");
        }
        Optional<List<String>> allowed = section.strings("allow");
        if (allowed.filter(List::isEmpty).isPresent()) {
            throw section.error("allow", "is empty; leave the key out to allow any address");
        }
        return new ListenerSettings(
                role,
                ListenAddress.read(section, defaultPort),
                section.path("tokens_file"),
                certificate.map(file -> new Tls(file, key.orElseThrow())),
                allowed.orElse(List.of()).stream()
                        .map(text -> AddressRange.parse(text)
                                .orElseThrow(() -> section.error(
                                        "allow",
                                        "has " + InvalidBatchException.quote(text)
                                                + ", which is no address, or range like \"10.0.0.0/8\"")))
                        .toList());
    }
}
