package io.tarn.gateway.files.internal.table;

import io.tarn.config.ReaderSettings;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import java.util.Locale;

/** Adds up what one read would decode and fetch, and refuses it once that is more than one gateway should take on. For one thread. */
public final class Cost {
    private final ReaderSettings settings;
    private final boolean isLimited;
    private long rows;
    private long uncachedBytes;

    /** Without limits it only counts, for a read that may not go to Trino. */
    public Cost(ReaderSettings settings, boolean isLimited) {
        this.settings = settings;
        this.isLimited = isLimited;
    }

    public void add(long moreRows, long moreUncachedBytes) {
        rows += moreRows;
        uncachedBytes += moreUncachedBytes;
        if (isLimited && rows > settings.maxRows()) {
            throw new ReadRefusedException(
                    "it would decode more than " + settings.maxRows() + " rows (reader.max_rows)");
        }
        if (isLimited && uncachedBytes > settings.maxFetchBytes()) {
            throw new ReadRefusedException("it would fetch more than " + settings.maxFetchBytes()
                    + " bytes that are not cached (reader.max_fetch_bytes)");
        }
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "about %d rows and %.1f MiB that are not cached", rows, uncachedBytes / 1048576.0);
    }
}
