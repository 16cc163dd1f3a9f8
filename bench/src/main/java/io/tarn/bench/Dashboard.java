package io.tarn.bench;

import io.tarn.bench.data.Fleet;
import io.tarn.bench.data.Spool;
import io.tarn.bench.servers.DistantGateway;
import io.tarn.bench.servers.Sender;
import io.tarn.bench.servers.Server;
import io.tarn.bench.servers.TarnStack;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The dashboards over a day's data: their first load, and refreshing while new scrapes arrive. */
final class Dashboard {
    private static final Duration BUCKET_DELAY = Duration.ofMillis(20);

    private final Trial trial;
    private final TarnStack tarn;
    private final List<Server> servers;
    private final long range;

    Dashboard(Trial trial, TarnStack tarn, List<Server> servers, long range) {
        this.tarn = tarn;
        this.trial = trial;
        this.servers = servers;
        this.range = range;
    }

    /** Takes the fleet up to a time, on which the last refresh ends. */
    void run(Fleet fleet, long lastEnd) throws IOException, InterruptedException {
        long step = Panels.stepFor(range);
        long firstEnd = lastEnd - trial.size.runs() * step;
        trial.load(fleet.live(firstEnd, trial.spoolFile()), servers);
        String name = Panels.USUAL.name(range);
        trial.add(Row.of(
                name + ", the first ever, on a gateway that has not warmed up",
                "ms",
                show(firstEnd).stream().map(Figure::of).toList()));
        List<List<Double>> refreshes = new ArrayList<>();
        for (long end = firstEnd + step; end <= lastEnd; end += step) {
            Spool scrapes = fleet.live(end, trial.spoolFile());
            for (Server server : servers) {
                Sender.send(scrapes, server);
                server.awaitIdle();
            }
            refreshes.add(show(end));
        }
        trial.add(Row.of(
                        name + ", refreshing, caches on",
                        "ms",
                        IntStream.range(0, servers.size())
                                .mapToObj(server -> Figure.of(refreshes.stream()
                                        .map(times -> times.get(server))
                                        .toList()))
                                .toList())
                .atMost(1));
        timeFirstLoads(lastEnd);
    }

    private void timeFirstLoads(long end) throws IOException, InterruptedException {
        for (long shown : List.of(range, range / 4)) {
            for (Panels panels : Panels.values()) {
                trial.add(
                        trial.time(panels.name(shown) + ", first load", panels.uncached(shown, end), servers, () -> {})
                                .atMost(0.5));
            }
        }
        String name = Panels.USUAL.name(range) + ", file cache empty";
        List<Query> queries = Panels.USUAL.uncached(range, end);
        trial.add(trial.time(name, queries, servers, tarn::clearFileCache).atMost(1));
        tarn.settle();
        try (DistantGateway distant = tarn.startDistantGateway(BUCKET_DELAY)) {
            List<Server> compared = List.of(distant, servers.get(1), servers.get(2));
            String delayed = name + ", " + BUCKET_DELAY.toMillis() + " ms for each request to the bucket";
            trial.add(trial.time(delayed, queries, compared, distant::clearFileCache)
                    .atMost(1));
            distant.clearFileCache();
            long before = distant.bucketRequests();
            Browser.load(distant, queries);
            trial.add(Row.of(
                    "Requests to the bucket for that load", "requests", (double) (distant.bucketRequests() - before)));
        }
    }

    /** How long each server takes for all panels. */
    private List<Double> show(long end) throws IOException, InterruptedException {
        List<Query> queries = Panels.USUAL.over(range, end);
        List<List<byte[]>> answers = new ArrayList<>();
        List<Double> times = new ArrayList<>();
        for (Server server : servers) {
            long start = System.nanoTime();
            answers.add(Browser.load(server, queries));
            times.add(Trial.millisSince(start));
            server.awaitIdle();
        }
        trial.check(queries, answers);
        return times;
    }
}
