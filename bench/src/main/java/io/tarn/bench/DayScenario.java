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
    private static final String IRATE = "sum by (job) (irate(node_cpu_seconds_total[2m]))";
    private static final String ONE_SERIES = "node_load1{instance='10.0.0.4:9100'}";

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

        long now = Trial.floor(System.currentTimeMillis(), Panels.stepFor(range));
        new Dashboard(trial, tarn, servers, range).run(fleet, now);
        queryDay(now, fleet);
        queryRecent(now, fleet);
        queryThroughTrino(historyEnd, fleet);
    }

    private void queryDay(long now, Fleet fleet) throws IOException, InterruptedException {
        String hours = trial.size.dayHours() + " h";
        long step = Panels.stepFor(range);
        trial.add(trial.time(
                        "irate[2m], " + hours + ", " + fleet.cpuSeries() + " series",
                        Query.range(IRATE, now - range, now, step).uncached(),
                        servers)
                .atMost(0.5));
        trial.add(trial.time(
                        "rate[5m16s] off the buckets' edges, the same series",
                        Query.range(WIDE.formatted("5m16s"), now - range - 7000, now - 7000, 5 * Trial.MINUTE)
                                .uncached(),
                        servers)
                .atMost(0.5));
        Map<String, Query> queries = new LinkedHashMap<>();
        queries.put("One series for " + hours, Query.range(ONE_SERIES, now - range, now, step));
        queries.put(
                "A label's values over " + hours,
                Query.between("/api/v1/label/mode/values", now - range, now).with("match[]", "node_cpu_seconds_total"));
        queries.put("Metric names over " + hours, Query.between("/api/v1/label/__name__/values", now - range, now));
        queries.put("Label names over " + hours, Query.between("/api/v1/labels", now - range, now));
        queries.put(
                "The series of a metric over " + hours,
                Query.between("/api/v1/series", now - range, now).with("match[]", "node_cpu_seconds_total"));
        for (Map.Entry<String, Query> query : queries.entrySet()) {
            Row row = trial.time(query.getKey(), query.getValue().uncached(), servers);
            trial.add(row.judged("<= 10 ms", row.tarn().median() <= 10));
        }
    }

    private void queryThroughTrino(long end, Fleet fleet) throws IOException, InterruptedException {
        String scope = ", " + trial.size.dayHours() + " h, " + fleet.cpuSeries() + " series, through Trino";
        long step = 5 * Trial.MINUTE;
        long start = end - range + step;
        trial.add(trial.time(
                "rate[5m]" + scope,
                Query.range(WIDE.formatted("5m"), start, end, step).fromLake(),
                servers));
        Query unaligned = Query.range(WIDE.formatted("5m15s"), start, end, step);
        trial.add(
                trial.time("rate[5m15s]" + scope, unaligned.fromLake(), servers).atMost(4));
        trial.add(trial.time("The same with source=raw", unaligned.uncached().with("source", "raw"), servers)
                .atMost(4));
        trial.add(trial.time(
                        "irate[2m] with source=raw",
                        Query.range(IRATE, start, end, 2 * Trial.MINUTE)
                                .uncached()
                                .with("source", "raw"),
                        servers)
                .atMost(4));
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
                Query.range(ONE_SERIES, start, now, Fleet.SCRAPE_MILLIS).uncached());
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
        for (Map.Entry<String, Query> query : queries.entrySet()) {
            Row row = trial.time(query.getKey(), query.getValue(), servers);
            trial.add(row.judged(
                    "<= 1.5, or 10 ms", row.isWithin(1.5) || row.tarn().median() <= 10));
        }
    }
}
