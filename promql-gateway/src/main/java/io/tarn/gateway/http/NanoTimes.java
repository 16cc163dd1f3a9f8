package io.tarn.gateway.http;

import io.tarn.gateway.eval.logs.Period;
import io.tarn.wire.InvalidBatchException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Reads times to the nanosecond. One outside the years 1678 to 2261 becomes the first or last that there is. */
final class NanoTimes {
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?");
    private static final int DIGITS_OF_SECONDS = 10;
    private static final Duration LOKI_LOOK_UP = Duration.ofHours(6);

    private NanoTimes() {}

    /** From Unix milliseconds or RFC 3339. */
    static Optional<Long> ofMillis(ApiRequest request, String name) {
        return request.text(name).map(text -> parse(name, text, 6, "Unix milliseconds"));
    }

    /** From Unix nanoseconds or RFC 3339. As in Loki, a short number or one with a point is in seconds. */
    static Optional<Long> ofLoki(ApiRequest request, String name) {
        return request.text(name)
                .map(text -> parse(
                        name,
                        text,
                        text.length() <= DIGITS_OF_SECONDS || text.contains(".") ? 9 : 0,
                        "Unix nanoseconds"));
    }

    /** A span of Loki's API. The end is not in it. */
    record Span(long start, long end) {
        Period period() {
            return Period.before(start, end);
        }
    }

    /** From {@code start}, {@code end} and {@code since}. */
    static Span lokiSpan(ApiRequest request, Duration usual) {
        long end = ofLoki(request, "end").orElseGet(NanoTimes::now);
        long start = ofLoki(request, "start")
                .orElseGet(() -> clamped(BigDecimal.valueOf(Math.min(end, now()))
                        .subtract(BigDecimal.valueOf(
                                request.duration("since").orElse(usual).toMillis(), -6))));
        if (end < start) {
            throw ApiRequest.invalid("end", "it must not be before start");
        }
        return new Span(start, end);
    }

    static Period lokiLookUp(ApiRequest request) {
        return lokiSpan(request, LOKI_LOOK_UP).period();
    }

    /** At the end of this millisecond, so that a line of just now is before it. */
    static long now() {
        return TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis() + 1);
    }

    static long floorMillis(long nanos) {
        return Math.floorDiv(nanos, 1_000_000);
    }

    private static long parse(String name, String text, int shift, String unit) {
        return clamped(
                NUMBER.matcher(text).matches()
                        ? new BigDecimal(text).movePointRight(shift)
                        : ApiRequest.parseInstant(text)
                                .map(time -> BigDecimal.valueOf(time.getEpochSecond(), -9)
                                        .add(BigDecimal.valueOf(time.getNano())))
                                .orElseThrow(() -> ApiRequest.invalid(
                                        name,
                                        InvalidBatchException.quote(text) + " is neither " + unit + " nor RFC 3339")));
    }

    private static long clamped(BigDecimal nanos) {
        return nanos.max(BigDecimal.valueOf(Long.MIN_VALUE))
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .longValue();
    }
}
