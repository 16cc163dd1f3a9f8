package io.tarn.flink.derive;

import io.tarn.config.DerivedMetric;
import io.tarn.config.Tier;
import io.tarn.flink.progress.StateVersions;
import io.tarn.iceberg.derive.Slots;
import io.tarn.wire.Digest;
import io.tarn.wire.Exemplar;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.BasicTypeInfo;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;

/**
 * The running totals of the current tenant and metric, as checkpointed state.
 *
 * <p>A slot's total is a delta sample. More records raise it, and it is written again at the same time, where the
 * greater value wins. A total cannot be kept for ever, so each hour of a slot's age begins a new one, a millisecond
 * earlier in the slot. So does each submission of the job, which may have no state.
 */
public final class SlotTotals {
    private static final byte VERSION = 1;
    private static final long HOUR_MILLIS = Tier.HOUR.millis();

    private final long generation;
    private final MapState<String, byte[]> totals;

    public SlotTotals(RuntimeContext context, long generation) {
        this.generation = generation;
        totals = context.getMapState(new MapStateDescriptor<>(
                "slot-totals", BasicTypeInfo.STRING_TYPE_INFO, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
    }

    /** Adds a tally, unless the tables have it already, and gives the series with its new total. */
    public Series add(DerivedMetric metric, Labels labels, Tally tally, boolean stored, long nowMillis)
            throws Exception {
        long slotStart = tally.slotEndMillis() - Slots.WIDTH_MILLIS;
        long age = Math.max(0, (nowMillis - slotStart) / HOUR_MILLIS);
        long time = tally.slotEndMillis() - (age + generation) % Slots.WIDTH_MILLIS;
        long[] counts = tally.counts().clone();
        double sum = tally.sum();
        if (!stored) {
            String key = new Digest()
                    .add(labels)
                    .add(time)
                    .add(counts.length)
                    .finish()
                    .toHex();
            byte[] known = totals.get(key);
            if (known != null) {
                ByteBuffer fields = open(known);
                fields.getLong();
                sum += fields.getDouble();
                for (int i = 0; i < counts.length; i++) {
                    counts[i] += fields.getLong();
                }
            }
            byte[] value = new byte[1 + Long.BYTES * (2 + counts.length)];
            // An hour more than is needed, for the clock of the next machine to run this task.
            ByteBuffer.wrap(value)
                    .put(VERSION)
                    .putLong(slotStart + (age + 2) * HOUR_MILLIS)
                    .putDouble(sum)
                    .asLongBuffer()
                    .put(counts);
            totals.put(key, value);
        }
        return new Series(
                metric.name(),
                labels,
                metric.isHistogram() ? MetricKind.HISTOGRAM : MetricKind.COUNTER,
                metric.unit(),
                metric.help(),
                Temporality.DELTA,
                0,
                metric.isHistogram() ? List.of() : List.of(Sample.of(time, sum)),
                metric.isHistogram() ? List.of(histogram(metric.buckets(), time, counts, sum)) : List.of(),
                exemplars(tally));
    }

    private static HistogramSample histogram(List<Double> bounds, long time, long[] counts, double sum) {
        List<HistogramSample.Bucket> buckets = new ArrayList<>();
        long count = 0;
        for (int i = 0; i < counts.length; i++) {
            count += counts[i];
            if (i < bounds.size()) {
                buckets.add(new HistogramSample.Bucket(bounds.get(i), (double) count));
            }
        }
        return new HistogramSample(time, buckets, (double) count, sum, false);
    }

    private static List<Exemplar> exemplars(Tally tally) {
        return IntStream.range(0, tally.traces().length)
                .filter(i -> !tally.traces()[i].isEmpty())
                .mapToObj(i -> new Exemplar(
                        tally.traceMillis()[i], tally.traceValues()[i], Labels.of("trace_id", tally.traces()[i])))
                .toList();
    }

    /** Tells whether anything is left. */
    public boolean forgetOld(long nowMillis) throws Exception {
        for (Iterator<Map.Entry<String, byte[]>> entries = totals.iterator(); entries.hasNext(); ) {
            if (open(entries.next().getValue()).getLong() < nowMillis) {
                entries.remove();
            }
        }
        return !totals.isEmpty();
    }

    /** After the version come the time when it may be forgotten, the sum and the counts. */
    private static ByteBuffer open(byte[] value) {
        return StateVersions.open(value, VERSION);
    }
}
