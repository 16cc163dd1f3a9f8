package io.tarn.bench;

import static java.util.Objects.requireNonNull;

import io.tarn.bench.data.Fleet;
import io.tarn.bench.data.Spool;
import io.tarn.bench.servers.Server;
import io.tarn.bench.servers.TarnStack;
import java.io.IOException;
import java.util.List;

/** One metric for a month: the long query, and what ten times the days cost. */
final class MonthScenario {
    private MonthScenario() {}

    static void run(Trial trial, TarnStack tarn, List<Server> servers) throws IOException, InterruptedException {
        int days = trial.size.monthDays();
        // Before the other scenarios' data, so that it has its partitions to itself.
        long end = Trial.floor(System.currentTimeMillis(), Trial.DAY) - 2 * Trial.DAY;
        long start = end - days * Trial.DAY;
        Fleet fleet = Fleet.ofCpus(trial.size.monthSeries(), start);
        List<Server> peers = servers.subList(1, servers.size());
        Query oneDay = Query.range(
                        "sum by (job) (rate(node_cpu_seconds_total[5m]))",
                        start + 5 * Trial.MINUTE,
                        start + Trial.DAY,
                        5 * Trial.MINUTE)
                .uncached();

        Spool first = fleet.history(start + days / 10 * Trial.DAY, trial.spoolFile());
        Row earlyCost = trial.add(Row.of(
                "CPU for a sample of history, the first " + days / 10 + " days",
                "µs",
                trial.load(first, tarn).cpuMicros()));
        trial.load(first, peers);
        Row earlyQuery = trial.add(trial.time("One metric and day, of " + days / 10 + " days", oneDay, List.of(tarn)));

        Spool rest = fleet.history(end, trial.spoolFile());
        trial.add(Row.of(
                        "CPU for a sample, up to " + days + " days, beside the first",
                        "µs",
                        trial.load(rest, tarn).cpuMicros())
                .beside(earlyCost)
                .atMost(1.5));
        trial.load(rest, peers);
        trial.add(trial.time("One metric and day, of " + days + " days, beside " + days / 10, oneDay, List.of(tarn))
                .beside(earlyQuery)
                .atMost(1.5));

        timeWhole(trial, "", fleet.series(), start, end, servers);
        timeWhole(trial, "{cpu=~'0|1', mode!~'nice|steal'}", fleet.series() * 3 / 10, start, end, servers);
    }

    private static void timeWhole(Trial trial, String matchers, int series, long start, long end, List<Server> servers)
            throws IOException, InterruptedException {
        Row row = trial.time(
                "rate[1h], " + trial.size.monthDays() + " days, " + series + " series",
                Query.range(
                                "sum by (job) (rate(node_cpu_seconds_total" + matchers + "[1h]))",
                                start + Trial.HOUR,
                                end,
                                Trial.HOUR)
                        .uncached(),
                servers);
        trial.add(row.judged(
                "<= 0.2 of VictoriaMetrics",
                row.tarn().median()
                        <= 0.2 * requireNonNull(row.victoriaMetrics()).median()));
    }
}
