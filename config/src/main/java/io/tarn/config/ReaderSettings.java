package io.tarn.config;

import java.nio.file.Path;
import java.util.Optional;

/**
 * The {@code [reader]} table: how the gateway reads the tables' files by itself.
 *
 * @param memoryBytes for ranges of files, and for unsorted files once they are sorted
 * @param indexBytes for the series index, and for what is known of manifests, footers and where series lie
 * @param cacheFolder for ranges of files on local disk; without it they are kept in memory only
 * @param maxRows a read that would decode more rows goes to Trino
 * @param maxFetchBytes a read that would fetch more from the bucket goes to Trino
 * @param readyWithoutTrino whether a gateway that has loaded its tail stays ready while Trino is down
 */
public record ReaderSettings(
        boolean enabled,
        long memoryBytes,
        long indexBytes,
        Optional<Path> cacheFolder,
        long diskBytes,
        long maxRows,
        long maxFetchBytes,
        boolean readyWithoutTrino) {
    /** Each of the two budgets, where the heap is large enough. */
    public static final long USUAL_BYTES = 256L << 20;

    private static final long DEFAULT_BYTES =
            Math.min(USUAL_BYTES, Runtime.getRuntime().maxMemory() / 8);

    static final ReaderSettings DEFAULT = new ReaderSettings(
            true, DEFAULT_BYTES, DEFAULT_BYTES, Optional.empty(), 4L << 30, 1_000_000_000, 2L << 30, false);

    static ReaderSettings read(Section section) {
        return new ReaderSettings(
                section.bool("enabled", DEFAULT.enabled),
                section.number("memory_bytes", DEFAULT.memoryBytes, 0, Long.MAX_VALUE),
                section.number("index_bytes", DEFAULT.indexBytes, 1 << 20, Long.MAX_VALUE),
                section.path("cache_folder"),
                section.number("disk_bytes", DEFAULT.diskBytes, 0, Long.MAX_VALUE),
                section.number("max_rows", DEFAULT.maxRows, 0, Long.MAX_VALUE),
                section.number("max_fetch_bytes", DEFAULT.maxFetchBytes, 0, Long.MAX_VALUE),
                section.bool("ready_without_trino", DEFAULT.readyWithoutTrino));
    }
}
