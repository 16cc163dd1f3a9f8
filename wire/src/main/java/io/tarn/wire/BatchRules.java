package io.tarn.wire;

import java.time.Instant;
import java.util.regex.Pattern;

/** What makes the parts of a batch valid, whichever protocol brought them. Sizes are checked while reading. */
public final class BatchRules {
    public static final String ID_RULE = "1 to 255 visible ASCII characters";
    public static final long FIRST_MILLIS =
            Instant.parse("0001-01-01T00:00:00Z").toEpochMilli();
    public static final long LAST_MILLIS =
            Instant.parse("9999-12-31T23:59:59.999Z").toEpochMilli();
    private static final Pattern ID = Pattern.compile("[!-~]{1,255}");

    private BatchRules() {}

    /** Whether it may be an agent's id or a boot id. */
    public static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    public static void checkKey(BatchKey key) throws InvalidBatchException {
        if (!isId(key.agentId()) || !isId(key.bootId())) {
            throw InvalidBatchException.malformed("agentId and bootId must each be " + ID_RULE);
        }
        if (key.seqStart() < 0 || key.seqEnd() < key.seqStart()) {
            throw InvalidBatchException.malformed("seqEnd must be from seqStart to 2^63 - 1");
        }
    }

    /** Takes names and values in turn. */
    public static Labels labels(String[] pairs) throws InvalidBatchException {
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i].isEmpty()) {
                throw InvalidBatchException.malformed("a label has no name");
            }
        }
        try {
            return Labels.of(pairs);
        } catch (IllegalArgumentException e) {
            throw InvalidBatchException.malformed(String.valueOf(e.getMessage()));
        }
    }

    public static void checkTime(long millis) throws InvalidBatchException {
        if (millis < FIRST_MILLIS || millis > LAST_MILLIS) {
            throw InvalidBatchException.malformed(
                    "the time " + millis + " is outside the years 1 to 9999; is it in milliseconds?");
        }
    }

    /** Only ingest applies this rule, since the answer depends on when it is asked. */
    public static void checkNotAhead(long millis, long nowMillis, Limits limits) throws InvalidBatchException {
        if (millis > nowMillis + limits.futureSkew().toMillis()) {
            throw new InvalidBatchException(
                    InvalidBatchException.Kind.OVER_LIMIT,
                    "the time " + Instant.ofEpochMilli(millis) + " is more than "
                            + limits.futureSkew().toSeconds()
                            + " s in the future (limits.future_skew); check the sender's clock");
        }
    }

    public static void checkSeries(Series series) throws InvalidBatchException {
        if (!series.labels().get(Labels.METRIC_NAME).isEmpty()) {
            throw InvalidBatchException.malformed("__name__ belongs in the series' name, not among its labels");
        }
        if (series.name().isEmpty() && series.labels().isEmpty()) {
            throw InvalidBatchException.malformed("a series needs a name or a label");
        }
        checkTime(series.startTimeMillis());
        for (Sample sample : series.samples()) {
            checkTime(sample.timeMillis());
        }
        for (Exemplar exemplar : series.exemplars()) {
            checkTime(exemplar.timeMillis());
        }
        if (!series.histograms().isEmpty()) {
            checkHistograms(series);
        }
    }

    private static void checkHistograms(Series series) throws InvalidBatchException {
        if (series.kind() != MetricKind.HISTOGRAM && series.kind() != MetricKind.GAUGE_HISTOGRAM) {
            throw InvalidBatchException.malformed("histogram samples need the kind histogram or gaugeHistogram");
        }
        if (series.name().isEmpty()
                || !series.samples().isEmpty()
                || !series.labels().get("le").isEmpty()) {
            throw InvalidBatchException.malformed("a histogram needs a name, and has no plain samples and no le label");
        }
        for (HistogramSample sample : series.histograms()) {
            checkTime(sample.timeMillis());
            checkBuckets(sample);
        }
    }

    private static void checkBuckets(HistogramSample sample) throws InvalidBatchException {
        double bound = Double.NaN;
        double count = 0;
        for (HistogramSample.Bucket bucket : sample.buckets()) {
            if (Double.isNaN(bucket.upperBound()) || bucket.upperBound() <= bound) {
                throw InvalidBatchException.malformed("bucket bounds must be numbers, and rise");
            }
            if (!sample.stale() && !(bucket.count() >= count)) {
                throw InvalidBatchException.malformed("bucket counts must be cumulative, from 0 upwards");
            }
            bound = bucket.upperBound();
            count = bucket.count();
        }
        boolean agrees = bound == Double.POSITIVE_INFINITY ? sample.count() == count : sample.count() >= count;
        if (!sample.stale() && !agrees) {
            throw InvalidBatchException.malformed("count must equal the +Inf bucket, and no bucket may exceed it");
        }
    }
}
