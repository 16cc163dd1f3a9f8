package io.tarn.bench;

import io.tarn.bench.data.Fleet;
import io.tarn.bench.data.Spool;
import io.tarn.bench.servers.Server;
import io.tarn.bench.servers.TarnStack;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Whole hosts for a day and up to now: bytes, queries of the tables and of the tail, and a dashboard. */
final class DayScenario {
    private static final String WIDE = "sum by (job) (rate(node_cpu_seconds_total[%s]))";

    private final Trial trial;
    private final TarnStack tarn;
    private final List<Server> servers;
    private final long range;

    DayScenario(Trial trial, TarnStack tarn, List<Server> servers) {
        this.trial = trial;
        this.tarn = tarn;
        this.servers = servers;
        this.range = trial.size.dayHours() * Trial.HOUR;
    }

    void run() throws IOException, InterruptedException {
        long historyEnd = Trial.floor(System.currentTimeMillis() - 50 * Trial.MINUTE, 5 * Trial.MINUTE);
        Fleet fleet = Fleet.of(trial.size.daySeries(), historyEnd - range, Fleet.SCRAPE_MILLIS);
        Spool history = fleet.history(historyEnd, trial.spoolFile());
        trial.load(history, servers);
        measureBytes(history.samples(), fleet.series());

        String scope = ", " + trial.size.dayHours() + " h, " + fleet.cpuSeries() + " series, from the tables";
        long start = historyEnd - range + 5 * Trial.MINUTE;
        trial.add(trial.time(
                        "rate[5m]" + scope,
                        Query.range(WIDE.formatted("5m"), start, historyEnd, 5 * Trial.MINUTE)
                                .fromLake(),
                        servers)
                .atMost(1));
        Query unaligned = Query.range(WIDE.formatted("5m15s"), start, historyEnd, 5 * Trial.MINUTE);
        trial.add(
                trial.time("rate[5m15s]" + scope, unaligned.fromLake(), servers).atMost(4));
        trial.add(trial.time("The same with source=raw", unaligned.uncached().with("source", "raw"), servers)
                .atMost(4));
        trial.add(trial.time(
                        "rate[5m16s], for which some hosts need raw samples",
                        Query.range(WIDE.formatted("5m16s"), start, historyEnd, 5 * Trial.MINUTE)
                                .fromLake(),
                        servers)
                .atMost(4));

        long now = Trial.floor(System.currentTimeMillis(), Dashboard.STEP);
        new Dashboard(trial, servers, range).run(fleet, now);
        queryRecent(now, fleet);
    }

    private void measureBytes(long samples, int series) throws IOException, InterruptedException {
        List<Figure> figures = new ArrayList<>();
        for (Server server : servers) {
            figures.add(Figure.of(server.bytesPerSample(samples)
                    .orElseThrow(() -> new IOException(server.name() + " has not compacted anything"))));
        }
        trial.add(Row.of("Stored for each raw sample, " + series + " series", "bytes", figures)
                .atMost(0.6));
        for (String tier : List.of("1m", "5m", "1h", "1d")) {
            long sealed = tarn.number("SELECT coalesce(sum(samples), 0) FROM rollup_" + tier);
            if (sealed > 0) {
                trial.add(Row.of(
                        "The " + tier + " rollup, for each sample in it",
                        "bytes",
                        (double) tarn.bytesOf("rollup_" + tier) / (double) sealed));
            }
        }
    }

    private void queryRecent(long now, Fleet fleet) throws IOException, InterruptedException {
        long start = now - 30 * Trial.MINUTE;
        Map<String, Query> queries = new LinkedHashMap<>();
        queries.put(
                "Last 30 min, one series",
                Query.range("node_load1{instance='10.0.0.4:9100'}", start, now, Fleet.SCRAPE_MILLIS)
                        .uncached());
        queries.put(
                "Last 30 min, rate of " + fleet.cpuSeries() + " series",
                Query.range(WIDE.formatted("5m"), start, now, Fleet.SCRAPE_MILLIS)
                        .uncached());
        queries.put(
                "Last 30 min, label names",
                Query.between("/api/v1/labels", start, now).uncached());
        queries.put(
                "Last 30 min, metric names",
                Query.between("/api/v1/label/__name__/values", start, now).uncached());
        Query values =
                Query.between("/api/v1/label/mode/values", now - range, now).with("match[]", "node_cpu_seconds_total");
        queries.put("A label's values over " + trial.size.dayHours() + " h", values.uncached());
        queries.put("The same, caches on", values);
        for (Map.Entry<String, Query> query : queries.entrySet()) {
            Row row = trial.time(query.getKey(), query.getValue(), servers);
            trial.add(row.judged(
                    "<= 1.5, or 10 ms", row.isWithin(1.5) || row.tarn().median() <= 10));
        }
    }
}
