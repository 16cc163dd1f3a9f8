package io.tarn.iceberg.rows;

import static java.util.Objects.requireNonNullElse;

import io.tarn.wire.Batch;
import io.tarn.wire.BatchContent;
import io.tarn.wire.Digest;
import io.tarn.wire.Hash128;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import io.tarn.wire.Limits;
import io.tarn.wire.RecordKey;
import io.tarn.wire.Series;
import io.tarn.wire.Tenants;
import io.tarn.wire.frame.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Judges Kafka records in order: new, a duplicate, or unusable in whole or in part. No record makes it throw. */
public final class Admission {
    /** A histogram's bucket bounds, as a hash, since a start time. */
    public record Layout(long startTimeMillis, Hash128 bounds) {}

    /** What is kept from one record to the next. */
    public interface Memory {
        @Nullable
        Hash128 content(Hash128 batchIdentity);

        void rememberContent(Hash128 batchIdentity, Hash128 content);

        @Nullable
        Layout layout(Hash128 histogram);

        void rememberLayout(Hash128 histogram, Layout layout);

        /** For a memory that began late: whether an earlier one is known to have refused the layout. */
        default boolean isRefused(Hash128 histogram, Layout layout) {
            return false;
        }
    }

    private final Memory memory;

    public Admission(Memory memory) {
        this.memory = memory;
    }

    public Verdict judge(byte @Nullable [] key, byte @Nullable [] value) {
        byte[] frame = requireNonNullElse(value, new byte[0]);
        RecordKey sender = new RecordKey(Tenants.DEFAULT, "");
        Batch batch;
        try {
            sender = RecordKey.decode(key);
            batch = Frames.decode(frame, Limits.CEILING);
            if (!batch.key().agentId().equals(sender.agentId())) {
                throw InvalidBatchException.malformed("the record's key names another agent than its batch does");
            }
        } catch (InvalidBatchException e) {
            return reject(sender, new Rejection(Rejection.Reason.MALFORMED, String.valueOf(e.getMessage()), frame));
        }
        Hash128 identity = batch.key().identity(sender.tenant());
        Hash128 content = BatchContent.hash(batch);
        Hash128 known = memory.content(identity);
        if (known == null) {
            memory.rememberContent(identity, content);
            return checkHistograms(sender, batch);
        }
        if (known.equals(content)) {
            return new Verdict(sender, Optional.empty(), Optional.empty());
        }
        return reject(
                sender,
                new Rejection(Rejection.Reason.CONFLICT, "other content was already stored for " + batch.key(), frame));
    }

    private static Verdict reject(RecordKey sender, Rejection rejection) {
        return new Verdict(sender, Optional.empty(), Optional.of(rejection));
    }

    /** Cumulative counts over other bounds cannot be subtracted, so only a new start time may change the bounds. */
    private Verdict checkHistograms(RecordKey sender, Batch batch) {
        List<Series> kept = new ArrayList<>(batch.series().size());
        List<Series> changed = new ArrayList<>();
        for (Series series : batch.series()) {
            if (series.histograms().isEmpty()) {
                kept.add(series);
                continue;
            }
            Hash128 id = identity(sender.tenant(), batch, series);
            Layout known = memory.layout(id);
            Layout layout = known != null && known.startTimeMillis == series.startTimeMillis() ? known : null;
            List<HistogramSample> fitting = new ArrayList<>();
            List<HistogramSample> others = new ArrayList<>();
            for (HistogramSample sample : series.histograms()) {
                if (!sample.stale()) {
                    Layout own = new Layout(series.startTimeMillis(), boundsOf(sample));
                    if (memory.isRefused(id, own) || (layout != null && !layout.equals(own))) {
                        others.add(sample);
                        continue;
                    }
                    layout = own;
                }
                fitting.add(sample);
            }
            if (!fitting.isEmpty()) {
                kept.add(series.withHistograms(fitting, series.exemplars()));
                if (layout != null && (known == null || layout.startTimeMillis >= known.startTimeMillis)) {
                    memory.rememberLayout(id, layout);
                }
            }
            if (!others.isEmpty()) {
                changed.add(series.withHistograms(others, fitting.isEmpty() ? series.exemplars() : List.of()));
            }
        }
        Batch admitted = new Batch(batch.key(), batch.hostLabels(), kept, batch.logs(), batch.alerts());
        return new Verdict(
                sender,
                Optional.of(admitted),
                changed.isEmpty() ? Optional.empty() : Optional.of(layoutRejection(batch, changed)));
    }

    /** Tells which layouts the payload of a {@code HISTOGRAM_LAYOUT} rejection stands for. */
    public static void refusedLayouts(String tenant, byte[] payload, BiConsumer<Hash128, Layout> each)
            throws InvalidBatchException {
        Batch batch = Frames.decode(payload, Limits.CEILING);
        for (Series series : batch.series()) {
            for (HistogramSample sample : series.histograms()) {
                each.accept(identity(tenant, batch, series), new Layout(series.startTimeMillis(), boundsOf(sample)));
            }
        }
    }

    private static Hash128 identity(String tenant, Batch batch, Series histogram) {
        Labels labels = batch.hostLabels().withAll(histogram.labels());
        return new Digest()
                .add(tenant)
                .add(batch.key().agentId())
                .add(histogram.name())
                .add(labels)
                .finish();
    }

    private static Rejection layoutRejection(Batch batch, List<Series> changed) {
        Series first = changed.get(0);
        String detail = "the buckets of " + first.name() + first.labels()
                + (changed.size() > 1 ? " and " + (changed.size() - 1) + " more" : "")
                + " changed without a new start time; the rest of the batch was stored";
        byte[] frame = Frames.encode(new Batch(batch.key(), batch.hostLabels(), changed, List.of(), List.of()));
        return new Rejection(Rejection.Reason.HISTOGRAM_LAYOUT, detail, frame);
    }

    private static Hash128 boundsOf(HistogramSample sample) {
        Digest digest = new Digest();
        for (HistogramSample.Bucket bucket : sample.buckets()) {
            if (bucket.upperBound() != Double.POSITIVE_INFINITY) {
                digest.add(Double.doubleToLongBits(bucket.upperBound() + 0.0));
            }
        }
        return digest.finish();
    }
}
