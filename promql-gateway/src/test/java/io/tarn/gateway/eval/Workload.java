package io.tarn.gateway.eval;

import io.tarn.config.Tier;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded series and queries that aim at the places where two implementations of PromQL tend to differ. */
public final class Workload {
    public static final long SCRAPE = 15_000;
    private static final long BEFORE = 80 * SCRAPE;
    private static final long AFTER = 32 * SCRAPE;

    private static final List<String> RANGE_FUNCTIONS = List.of(
            "rate",
            "rate",
            "increase",
            "increase",
            "delta",
            "resets",
            "count_over_time",
            "sum_over_time",
            "avg_over_time",
            "min_over_time",
            "max_over_time",
            "first_over_time",
            "last_over_time",
            "present_over_time",
            "irate",
            "changes",
            "absent_over_time");

    private final Random random;
    private final long middle;
    private final long before;

    /** The data lies around {@code middle}, a multiple of the scrape interval. */
    public Workload(long seed, long middle) {
        this(seed, middle, BEFORE);
    }

    /** With more than an hour before the middle, windows and steps are of the sizes of rollups. */
    public Workload(long seed, long middle, long before) {
        this.random = new Random(seed);
        this.middle = middle;
        this.before = before;
    }

    private boolean isLong() {
        return before > Tier.HOUR.millis();
    }

    @SafeVarargs
    private <T> T oneOf(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** A series comes as several definitions: one for each start time, and more that repeat samples with other values. */
    public List<Series> series() {
        List<Series> all = new ArrayList<>();
        for (String metric : List.of("counter_total", "gauge", "wild", "increments_total")) {
            for (int i = 0; i < (isLong() ? 2 : 5); i++) {
                Labels labels = Labels.of(
                        "id", "" + i, "job", oneOf("api", "db", "a'b\n", ""), "zone", oneOf("east", "west", ""));
                addSeries(all, metric, labels);
            }
        }
        // Its resets add up to 0 in the order of the samples, and to 5 minute by minute.
        double[] values = {5, 1, 1, 1, 1, 1e100, -1e100, -2e100, 4};
        long hour = Tier.HOUR.floor(middle - before / 2);
        all.add(define(
                "cancelling",
                Labels.EMPTY,
                0,
                IntStream.range(0, values.length)
                        .mapToObj(i -> Sample.of(hour + 1 + i * SCRAPE, values[i]))
                        .toList()));
        return all;
    }

    private void addSeries(List<Series> all, String metric, Labels labels) {
        boolean jitters = random.nextBoolean();
        long startTime = oneOf(0L, 1L);
        double count = random.nextInt(50);
        List<Sample> samples = new ArrayList<>();
        for (long tick = middle - before + random.nextInt(20) * SCRAPE;
                tick <= middle + AFTER;
                tick += SCRAPE * (random.nextInt(20) == 0 ? random.nextInt(1, 30) : 1)) {
            long time = tick + (jitters ? oneOf(-1, 0, 1, random.nextInt(5000)) : 0);
            count = random.nextInt(15) == 0 ? random.nextInt(3) : count + random.nextDouble(10);
            double value =
                    switch (metric) {
                        case "counter_total" -> count;
                        case "increments_total" -> random.nextInt(5);
                        case "gauge" -> random.nextGaussian(5, 10);
                        default ->
                            oneOf(
                                    1.0,
                                    -1.0,
                                    0.0,
                                    3.0,
                                    1e100,
                                    -1e100,
                                    random.nextInt(8) == 0 ? oneOf(Double.NaN, Double.POSITIVE_INFINITY) : 2.0);
                    };
            samples.add(random.nextInt(25) == 0 ? Sample.staleMarker(time) : Sample.of(time, value));
            if (random.nextInt(20) == 0) {
                all.add(define(
                        metric,
                        labels,
                        startTime,
                        List.of(oneOf(
                                Sample.of(time, value),
                                Sample.of(time, value + 1),
                                Sample.of(time, Double.NaN),
                                Sample.staleMarker(time)))));
            }
            if (random.nextInt(12) == 0) {
                all.add(define(metric, labels, startTime, samples));
                samples = new ArrayList<>();
                startTime += random.nextInt(2);
            }
        }
        all.add(define(metric, labels, startTime, samples));
    }

    private Series define(String metric, Labels labels, long startTime, List<Sample> samples) {
        boolean delta = metric.equals("increments_total") && random.nextInt(10) > 0;
        return new Series(
                metric,
                labels,
                MetricKind.UNKNOWN,
                "",
                "",
                delta ? Temporality.DELTA : Temporality.CUMULATIVE,
                startTime,
                samples,
                List.of(),
                List.of());
    }

    public String query() {
        String selector = oneOf("counter_total", "counter_total", "gauge", "wild", "increments_total", "")
                        .transform(metric -> "{__name__" + (metric.isEmpty() ? "=~'.*_total'" : "='" + metric + "'"))
                + oneOf(
                        "",
                        "",
                        "",
                        ", job='api'",
                        ", job!='api'",
                        ", zone=''",
                        ", zone=~'e.*|'",
                        ", job!~'a.*'",
                        ", job=~'.b|a.b.'",
                        ", zone!~'[a-f]+st'",
                        ", id=~'0|1|4'")
                + "}";
        String shift = isLong()
                ? oneOf("", "", "", "", "", " offset 1h", " offset 5m", " offset 45s")
                : oneOf("", "", "", "", " offset 45s", " offset -1m1ms", " @ " + (middle + 2 * SCRAPE) / 1000);
        String inner =
                switch (random.nextInt(8)) {
                    case 0 -> selector + shift;
                    case 1 ->
                        isLong()
                                ? oneOf("timestamp(%s)", "max_over_time(%s[3h:1h])")
                                        .formatted(selector + shift)
                                : oneOf(
                                                "timestamp(%s)",
                                                "max_over_time(%s[3m:20s])",
                                                "changes(sum(%s)[3m:5s])",
                                                "resets(sum(%s)[3m:5s])")
                                        .formatted(selector + shift);
                    default ->
                        RANGE_FUNCTIONS.get(random.nextInt(RANGE_FUNCTIONS.size())) + "(" + selector + "["
                                + (isLong()
                                        ? oneOf("1m", "5m", "10m", "1h", "1h", "1h15s", "3h7m", "1d", "1d", "36h1ms")
                                        : oneOf("15s", "30s", "1m", "1m15s", "5m", "7m1ms", "20m"))
                                + "]" + shift + ")";
                };
        return random.nextInt(3) == 0
                ? inner
                : oneOf("sum", "sum", "avg", "min", "max", "count")
                        + oneOf("", " by (job)", " by (zone, id)", " without (id)", " by (__name__)") + " (" + inner
                        + ")";
    }

    public QueryTimes times() {
        if (isLong()) {
            long step = oneOf(3, 5, 10, 60, 60, 60, 360, 1440) * Tier.MINUTE.millis();
            long start = Tier.DAY.floor(middle - before) + oneOf(0, 0, 0, 0, 60_000, 7321);
            return random.nextInt(6) == 0
                    ? QueryTimes.instant(middle - oneOf(0L, middle % Tier.HOUR.millis()))
                    : new QueryTimes(start, middle + AFTER + step, step);
        }
        long start = middle - BEFORE + random.nextInt(90) * SCRAPE + oneOf(0, 0, 1, -1, 7321);
        return random.nextInt(6) == 0
                ? QueryTimes.instant(middle + random.nextInt(-10, 30) * SCRAPE)
                : new QueryTimes(
                        start,
                        middle + AFTER + 6 * 60_000,
                        oneOf(SCRAPE, SCRAPE, 60_000L, 60_000L, 47_001L, 300_000L, 2000L));
    }
}
