package io.tarn.gateway.files.internal;

import io.tarn.config.Tier;
import io.tarn.gateway.files.internal.scan.Field;
import io.tarn.gateway.files.internal.scan.Rows;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;
import java.util.EnumSet;
import java.util.Set;

/** A cursor over one series' buckets of one tier, in time order. A field that was not read is 0. */
final class Buckets {
    /** What {@link #addEdges} needs. */
    static final Set<Field> EDGES = Set.of(
            Field.ENDS_STALE,
            Field.FIRST_OFFSET,
            Field.FIRST_VALUE,
            Field.FIRST_START,
            Field.FIRST_DELTA,
            Field.LAST_OFFSET,
            Field.LAST_VALUE,
            Field.LAST_START,
            Field.DELTAS);

    private final long width;
    private final int size;
    private final long[] starts;
    private final long[] counts;
    private final long[] endsStale;
    private final long[] totals;
    private final long[] lowest;
    private final long[] highest;
    private final long[] firstOffsets;
    private final long[] firstValues;
    private final long[] firstStarts;
    private final long[] firstDeltas;
    private final long[] lastOffsets;
    private final long[] lastValues;
    private final long[] lastStarts;
    private final long[] priorOffsets;
    private final long[] resets;
    private final long[] resetSums;
    private final long[] deltas;
    private int next;

    /** The fields are those that were read. */
    Buckets(Tier tier, Rows rows, Set<Field> fields) {
        rows.sortByTime();
        width = tier.millis();
        size = rows.size();
        starts = rows.column(Field.TIME);
        counts = rows.column(Field.SAMPLES);
        endsStale = rows.column(Field.ENDS_STALE);
        totals = rows.column(fields.contains(Field.TOTAL) ? Field.TOTAL : Field.TOTAL_OF_DELTAS);
        lowest = rows.column(fields.contains(Field.LOWEST) ? Field.LOWEST : Field.LOWEST_IF_NEGATIVE);
        highest = rows.column(Field.HIGHEST);
        firstOffsets = rows.column(Field.FIRST_OFFSET);
        firstValues = rows.column(Field.FIRST_VALUE);
        firstStarts = rows.column(Field.FIRST_START);
        firstDeltas = rows.column(Field.FIRST_DELTA);
        lastOffsets = rows.column(Field.LAST_OFFSET);
        lastValues = rows.column(Field.LAST_VALUE);
        lastStarts = rows.column(Field.LAST_START);
        priorOffsets = rows.column(Field.PRIOR_OFFSET);
        resets = rows.column(Field.RESETS);
        resetSums = rows.column(Field.RESET_SUM);
        deltas = rows.column(Field.DELTAS);
    }

    /** The fields that a function depends on, beside the time and the count. The caller may add to them. */
    static Set<Field> fieldsFor(WindowFunction function) {
        return switch (function) {
            case INSTANT, TIMESTAMP -> EnumSet.of(Field.ENDS_STALE, Field.LAST_OFFSET, Field.LAST_VALUE);
            case LAST_OVER_TIME -> EnumSet.of(Field.LAST_OFFSET, Field.LAST_VALUE);
            case FIRST_OVER_TIME -> EnumSet.of(Field.FIRST_VALUE);
            case DELTA -> EnumSet.of(Field.FIRST_OFFSET, Field.FIRST_VALUE, Field.LAST_OFFSET, Field.LAST_VALUE);
            case RATE, INCREASE ->
                EnumSet.of(
                        Field.FIRST_OFFSET,
                        Field.FIRST_VALUE,
                        Field.FIRST_START,
                        Field.FIRST_DELTA,
                        Field.LAST_OFFSET,
                        Field.LAST_VALUE,
                        Field.LAST_START,
                        Field.RESET_SUM,
                        Field.DELTAS,
                        Field.TOTAL_OF_DELTAS,
                        Field.LOWEST_IF_NEGATIVE);
            case RESETS ->
                EnumSet.of(
                        Field.FIRST_VALUE,
                        Field.FIRST_START,
                        Field.FIRST_DELTA,
                        Field.LAST_VALUE,
                        Field.LAST_START,
                        Field.RESETS,
                        Field.DELTAS);
            case COUNT_OVER_TIME, PRESENT_OVER_TIME -> EnumSet.noneOf(Field.class);
            case SUM_OVER_TIME, AVG_OVER_TIME -> EnumSet.of(Field.TOTAL, Field.LOWEST, Field.HIGHEST);
            case MIN_OVER_TIME -> EnumSet.of(Field.LOWEST);
            case MAX_OVER_TIME -> EnumSet.of(Field.HIGHEST);
        };
    }

    long end(int index) {
        return starts[index] + width;
    }

    /** Moves to the next bucket that ends in {@code (after, until]}, and returns its index; -1 if there is none. */
    int next(long after, long until) {
        while (next < size && end(next) <= after) {
            next++;
        }
        return next < size && end(next) <= until ? next++ : -1;
    }

    /** Returns the tally, which it has set to a bucket. */
    Tally get(int index, Tally out) {
        out.count = counts[index];
        out.sum = real(totals[index]);
        out.min = real(lowest[index]);
        out.max = real(highest[index]);
        out.firstTime = starts[index] + firstOffsets[index];
        out.firstValue = real(firstValues[index]);
        out.firstStart = firstStarts[index];
        out.firstIsDelta = firstDeltas[index] != 0;
        out.lastTime = starts[index] + lastOffsets[index];
        out.lastValue = real(lastValues[index]);
        out.lastStart = lastStarts[index];
        out.priorTime = counts[index] > 1 ? starts[index] + priorOffsets[index] : Summary.NO_TIME;
        out.resetSum = real(resetSums[index]);
        out.resets = resets[index];
        out.deltas = deltas[index];
        out.endsStale = endsStale[index] != 0;
        return out;
    }

    /** Adds a bucket's first and last sample, and a marker at its end if it ends stale, as far as they lie up to a time. */
    void addEdges(int index, long untilMillis, Samples.Builder out) {
        long first = starts[index] + firstOffsets[index];
        long last = starts[index] + lastOffsets[index];
        if (counts[index] > 0 && first <= untilMillis) {
            out.add(first, real(firstValues[index]), false, firstDeltas[index] != 0, firstStarts[index]);
        }
        if (counts[index] > 0 && last <= untilMillis) {
            out.add(last, real(lastValues[index]), false, deltas[index] == counts[index], lastStarts[index]);
        }
        if (endsStale[index] != 0 && end(index) <= untilMillis) {
            out.add(end(index), 0, true, false, 0);
        }
    }

    private static double real(long bits) {
        return Double.longBitsToDouble(bits);
    }
}
