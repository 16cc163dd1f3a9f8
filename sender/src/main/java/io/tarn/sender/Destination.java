package io.tarn.sender;

import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;

/**
 * An ingest listener, and how to be let in.
 *
 * @param tokenFile read for each request, so that a token can be replaced at any time
 * @param caFile PEM certificates to trust in place of the JDK's
 */
public record Destination(URI url, Optional<String> tenant, Optional<Path> tokenFile, Optional<Path> caFile) {
    public static Destination of(URI url) {
        return new Destination(url, Optional.empty(), Optional.empty(), Optional.empty());
    }
}
