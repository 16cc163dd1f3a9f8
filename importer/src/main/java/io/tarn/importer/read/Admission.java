package io.tarn.importer.read;

import static io.tarn.wire.InvalidBatchException.quote;

import io.tarn.wire.BatchRules;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Utf8;
import java.text.ParseException;
import java.time.Instant;

/** Applies ingest's default limits while the line is still known, and before anything is sent. */
final class Admission {
    private static final Instant FIRST_SAMPLE = Instant.ofEpochMilli(BatchRules.FIRST_MILLIS);
    private static final Instant FIRST_LOG = Instant.EPOCH.plusNanos(Long.MIN_VALUE + 1_000_000_000);

    private final Instant latest;

    Admission(Instant now) {
        this.latest = now.plus(Limits.DEFAULT.futureSkew());
    }

    void checkSampleTime(Instant time) throws ParseException {
        checkTime(time, FIRST_SAMPLE);
    }

    void checkLogTime(Instant time) throws ParseException {
        checkTime(time, FIRST_LOG);
    }

    void check(Point point) throws ParseException {
        if (point.name().isEmpty() && point.labels().isEmpty()) {
            throw new ParseException("the sample has neither a name nor a label", 0);
        }
        checkText(point.name(), Limit.LABEL_VALUE_BYTES);
        checkText(point.family().unit(), Limit.LABEL_VALUE_BYTES);
        checkText(point.family().help(), Limit.MESSAGE_BYTES);
        checkLabels(point.labels());
        if (point.exemplar().isPresent()) {
            Exemplar exemplar = point.exemplar().get();
            checkSampleTime(Instant.ofEpochMilli(exemplar.timeMillis()));
            checkLabels(exemplar.labels());
        }
    }

    void check(LogRecord log) throws ParseException {
        checkText(log.message(), Limit.MESSAGE_BYTES);
        checkLabels(log.stream());
    }

    private void checkTime(Instant time, Instant first) throws ParseException {
        if (time.isAfter(latest) || time.isBefore(first)) {
            String where = time.isAfter(latest) ? "in the future" : "too far in the past";
            throw new ParseException("the time reads as " + time + ", which is " + where, 0);
        }
    }

    private static void checkLabels(Labels labels) throws ParseException {
        if (labels.size() > Limits.DEFAULT.labelsPerSeries()) {
            throw new ParseException(
                    "there are "
                            + Limit.LABELS_PER_SERIES.exceeded(Limits.DEFAULT).getMessage(),
                    0);
        }
        for (int i = 0; i < labels.size(); i++) {
            checkText(labels.name(i), Limit.LABEL_KEY_BYTES);
            checkText(labels.value(i), Limit.LABEL_VALUE_BYTES);
        }
    }

    private static void checkText(String text, Limit limit) throws ParseException {
        if (!Utf8.fits(text, limit.of(Limits.DEFAULT))) {
            throw new ParseException(
                    quote(text) + " has " + limit.exceeded(Limits.DEFAULT).getMessage(), 0);
        }
    }
}
