package io.tarn.gateway.files.internal;

import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;

/**
 * A {@link Summary} that changes in place. A dashboard merges millions of buckets, and an object for each merge would take
 * longer than decoding them.
 */
final class Tally {
    long count;
    double sum;
    double min;
    double max;
    long firstTime;
    double firstValue;
    long firstStart;
    boolean firstIsDelta;
    long lastTime;
    double lastValue;
    long lastStart;
    long priorTime;
    double resetSum;
    long resets;
    long deltas;
    boolean endsStale;

    static Tally[] array(int length) {
        Tally[] tallies = new Tally[length];
        for (int i = 0; i < length; i++) {
            tallies[i] = new Tally();
        }
        return tallies;
    }

    /** With no samples, the other fields but {@code endsStale} mean nothing. */
    Tally clear() {
        count = 0;
        endsStale = false;
        return this;
    }

    /** Becomes one sample that is no delta: the last of another tally. */
    Tally setToLastOf(Tally other) {
        count = 1;
        sum = min = max = firstValue = lastValue = other.lastValue;
        firstTime = lastTime = other.lastTime;
        firstStart = lastStart = other.lastStart;
        firstIsDelta = false;
        priorTime = Summary.NO_TIME;
        resetSum = 0;
        resets = deltas = 0;
        endsStale = false;
        return this;
    }

    Tally set(Summary summary) {
        count = summary.count();
        sum = summary.sum();
        min = summary.min();
        max = summary.max();
        firstTime = summary.first().time();
        firstValue = summary.first().value();
        firstStart = summary.first().startTime();
        firstIsDelta = summary.first().delta();
        lastTime = summary.last().time();
        lastValue = summary.last().value();
        lastStart = summary.last().startTime();
        priorTime = summary.priorTime();
        resetSum = summary.resetSum();
        resets = summary.resets();
        deltas = summary.deltaCount();
        endsStale = summary.endsStale();
        return this;
    }

    /** As {@link Summary#followedBy}. */
    Tally add(Tally later) {
        if (later.count == 0) {
            endsStale |= later.endsStale;
            return this;
        }
        if (count == 0) {
            sum = later.sum;
            min = later.min;
            max = later.max;
            firstTime = later.firstTime;
            firstValue = later.firstValue;
            firstStart = later.firstStart;
            firstIsDelta = later.firstIsDelta;
            priorTime = later.priorTime;
            resetSum = later.resetSum;
            resets = later.resets;
            deltas = later.deltas;
        } else {
            boolean reset =
                    Samples.isReset(lastValue, lastStart, later.firstValue, later.firstStart, later.firstIsDelta);
            sum += later.sum;
            min = later.min < min || Double.isNaN(min) ? later.min : min;
            max = later.max > max || Double.isNaN(max) ? later.max : max;
            priorTime = later.count == 1 ? lastTime : later.priorTime;
            resetSum = resetSum + (reset ? lastValue : 0) + later.resetSum;
            resets += (reset ? 1 : 0) + later.resets;
            deltas += later.deltas;
        }
        count += later.count;
        lastTime = later.lastTime;
        lastValue = later.lastValue;
        lastStart = later.lastStart;
        endsStale = later.endsStale;
        return this;
    }

    Summary toSummary() {
        return new Summary(
                count,
                sum,
                min,
                max,
                new Summary.Edge(firstTime, firstValue, firstStart, firstIsDelta),
                new Summary.Edge(lastTime, lastValue, lastStart, false),
                priorTime,
                resetSum,
                resets,
                deltas,
                endsStale);
    }
}
