package io.tarn.ingest.remotewrite;

import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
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

    /** Likewise for a series, which each change of start time begins anew, and for an exemplar and each of its labels. */
    private static final int BYTES_PER_PART = 48;

    private static final int BYTES_PER_LABEL = 4;

    private final Limits limits;
    private final long nowMillis;
    private final RowBudget rowBudget;
    private final List<Series> series = new ArrayList<>();
    private int seenSeries;
    private long spentBytes;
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

    long sampleCount() {
        return samples;
    }

    long exemplarCount() {
        return exemplars;
    }

    /** What was left out, and why. */
    public Optional<String> complaint() {
        return faults().map(text -> text + "; the other " + samples + " samples were stored");
    }

    /** As {@link #complaint}, with no word on the rest. */
    public Optional<String> faults() {
        List<String> parts = new ArrayList<>();
        if (nativeHistograms > 0) {
            parts.add("native histograms are not stored: left out " + nativeHistograms + ", the first of "
                    + firstNativeHistogram + "; scrape classic histograms instead");
        }
        if (faults > 0) {
            parts.add("left out " + faults + " invalid series or samples, the first in " + firstFault);
        }
        return parts.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", parts));
    }

    Limits limits() {
        return limits;
    }

    SeriesDraft newSeries() throws InvalidBatchException {
        Limit.SERIES_PER_BATCH.check(++seenSeries, limits);
        return new SeriesDraft(this, nowMillis);
    }

    /** Each is charged as it is read, so a request's memory stays in proportion to {@code limits.decompressed_bytes}. */
    void chargePoint() throws InvalidBatchException {
        charge(BYTES_PER_POINT);
    }

    void chargePart() throws InvalidBatchException {
        charge(BYTES_PER_PART);
    }

    /** In a frame these labels are written out, though 2.0 only refers to them. */
    void chargeExemplar(Labels labels) throws InvalidBatchException {
        charge(BYTES_PER_PART * (1L + labels.size()) + labels.characters());
    }

    private void charge(long bytes) throws InvalidBatchException {
        spentBytes += bytes;
        Limit.DECOMPRESSED_BYTES.check(spentBytes, limits);
    }

    void add(SeriesDraft draft) throws InvalidBatchException {
        if (draft.nativeHistograms() > 0 && nativeHistograms == 0) {
            firstNativeHistogram = draft.describe();
        }
        nativeHistograms += draft.nativeHistograms();
        for (Series part : draft.build()) {
            rowBudget.spendOn(part, part.labels(), 1);
            charge((long) BYTES_PER_LABEL * part.labels().size());
            series.add(part);
            samples += part.samples().size();
            exemplars += part.exemplars().size();
        }

        if (draft.faults() > 0 && faults == 0) {
            firstFault = draft.describe() + ": " + draft.firstFault();
        }
        faults += draft.faults();
    }
}
