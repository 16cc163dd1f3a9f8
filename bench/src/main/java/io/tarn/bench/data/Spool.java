package io.tarn.bench.data;

import java.nio.file.Path;
import java.util.List;

/**
 * Request bodies in a file, so that every store gets the same bytes and making them is not timed.
 *
 * @param rounds the requests of a round share no series, and may be sent at once
 */
public record Spool(Path file, List<List<Request>> rounds) {
    /** The size of one body. */
    public record Request(int bytes, int samples) {}

    public long samples() {
        return rounds.stream().flatMap(List::stream).mapToLong(Request::samples).sum();
    }
}
