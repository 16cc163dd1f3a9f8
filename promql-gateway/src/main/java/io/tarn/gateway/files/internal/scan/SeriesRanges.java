package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.table.SeriesIds;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where each series of a row group has its rows, by tenant. A series has one range, or several where rows are deleted. */
final class SeriesRanges {
    /** One tenant's series. Those of number {@code n} are the ranges from {@code firstRange[n]} up to {@code firstRange[n + 1]}. */
    static final class OfTenant {
        final SeriesIds ids;
        final int[] firstRange;
        final int[] starts;
        final int[] ends;

        OfTenant(SeriesIds ids, int[] firstRange, int[] starts, int[] ends) {
            this.ids = ids;
            this.firstRange = firstRange;
            this.starts = starts;
            this.ends = ends;
        }
    }

    private final Map<String, OfTenant> tenants = new HashMap<>();
    private long heapBytes;

    void put(String tenant, OfTenant series) {
        tenants.put(tenant, series);
        heapBytes += 200
                + series.ids.heapBytes()
                + (long) Integer.BYTES * (series.firstRange.length + 2L * series.starts.length);
    }

    @Nullable
    OfTenant of(String tenant) {
        return tenants.get(tenant);
    }

    long heapBytes() {
        return heapBytes;
    }
}
