package io.tarn.ingest.remotewrite;

import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.RowBudget;
import io.tarn.wire.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What can be stored of one request, and what was left out. A bad series or sample costs only itself. */
public final class WriteRequest {
    /** What a real sample takes. An empty one takes two bytes in the request, and as much as any other in memory. */
    private static final int BYTES_PER_POINT = 16;

    private final Limits limits;
    private final long nowMillis;
    private final RowBudget rowBudget;
    private final List<Series> series = new ArrayList<>();
    private int seenSeries;
    private long samples;
    private long exemplars;
    private long nativeHistograms;
    private String firstNativeHistogram = "";
    private long faults;
    private String firstFault = "";

    WriteRequest(Limits limits, long nowMillis) {
        this.limits = limits;
        this.nowMillis = nowMillis;
        this.rowBudget = new RowBudget(limits);
    }

    public List<Series> series() {
        return series;
    }

    public long sampleCount() {
        return samples;
    }

    public long exemplarCount() {
        return exemplars;
    }

    /** What was left out, and why. */
    public Optional<String> complaint() {
        List<String> parts = new ArrayList<>();
        if (nativeHistograms > 0) {
            parts.add("native histograms are not stored: left out " + nativeHistograms + ", the first of "
                    + firstNativeHistogram + "; scrape classic histograms instead");
        }
        if (faults > 0) {
            parts.add("left out " + faults + " invalid series or samples, the first in " + firstFault);
        }
        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of(String.join("; ", parts) + "; the other " + samples + " samples were stored");
    }

    Limits limits() {
        return limits;
    }

    SeriesDraft newSeries() throws InvalidBatchException {
        Limit.SERIES_PER_BATCH.check(++seenSeries, limits);
        return new SeriesDraft(limits, nowMillis);
    }

    void add(SeriesDraft draft) throws InvalidBatchException {
        if (draft.nativeHistograms() > 0 && nativeHistograms == 0) {
            firstNativeHistogram = draft.describe();
        }
        nativeHistograms += draft.nativeHistograms();
        for (Series part : draft.build()) {
            rowBudget.spendOn(part, part.labels(), 1);
            series.add(part);
            samples += part.samples().size();
            exemplars += part.exemplars().size();
        }
        Limit.DECOMPRESSED_BYTES.check((samples + exemplars) * BYTES_PER_POINT, limits);
        if (draft.faults() > 0 && faults == 0) {
            firstFault = draft.describe() + ": " + draft.firstFault();
        }
        faults += draft.faults();
    }
}
