package io.tarn.wire;

/** Tells a resend from another batch under the same key, whichever way each was packed or compressed. */
public final class BatchContent {
    private BatchContent() {}

    /** Receipts and the job's state store this value, so what goes into it is part of their formats. */
    public static Hash128 hash(Batch batch) {
        Digest digest = new Digest();
        if (batch.key().isFromContent()) {
            return digest.add(batch.key().bootId()).finish();
        }
        digest.add(batch.hostLabels()).add(batch.series().size());
        batch.series().forEach(series -> add(digest, series));
        digest.add(batch.logs().size());
        for (LogRecord log : batch.logs()) {
            digest.add(log.timeNanos()).add(log.severity().label()).add(log.target());
            digest.add(log.message()).add(log.attributes()).add(log.stream());
        }
        digest.add(batch.alerts().size());
        for (Alert alert : batch.alerts()) {
            digest.add(alert.timeNanos())
                    .add(alert.name())
                    .add(alert.state().label())
                    .add(alert.attributes());
        }
        return digest.finish();
    }

    private static void add(Digest digest, Series series) {
        digest.add(series.name()).add(series.labels()).add(series.kind().label());
        digest.add(series.unit()).add(series.help());
        digest.add(bit(series.temporality() == Temporality.DELTA)).add(series.startTimeMillis());
        digest.add(series.samples().size());
        for (Sample sample : series.samples()) {
            digest.add(sample.timeMillis()).add(bits(sample.value())).add(bit(sample.stale()));
        }
        digest.add(series.histograms().size());
        for (HistogramSample sample : series.histograms()) {
            digest.add(sample.timeMillis()).add(bits(sample.count())).add(bits(sample.sum()));
            digest.add(bit(sample.stale())).add(sample.buckets().size());
            sample.buckets()
                    .forEach(bucket -> digest.add(bits(bucket.upperBound())).add(bits(bucket.count())));
        }
        digest.add(series.exemplars().size());
        for (Exemplar exemplar : series.exemplars()) {
            digest.add(exemplar.timeMillis()).add(bits(exemplar.value())).add(exemplar.labels());
        }
    }

    private static long bits(double value) {
        return Double.doubleToLongBits(value);
    }

    private static long bit(boolean flag) {
        return flag ? 1 : 0;
    }
}
