package io.tarn.bench;

import io.tarn.bench.data.Spool;
import io.tarn.bench.servers.Sender;
import io.tarn.bench.servers.Server;
import io.tarn.bench.servers.TarnStack;
import io.tarn.bench.servers.Workers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What the scenarios share: the size, a folder, the means to load and time the stores, and the rows so far. */
final class Trial {
    static final long MINUTE = 60_000;
    static final long HOUR = 60 * MINUTE;
    static final long DAY = 24 * HOUR;

    /** A JVM is measured once it is warm, as a server is: after this many queries, unless they take too long. */
    private static final int WARM_UP_RUNS = 100;

    /** A query that takes this long warms up in its first run. */
    private static final int SELF_WARMING_MILLIS = 8000;

    private static final int MAX_RUNS = 101;

    /** What storing some samples took, until the store had settled. */
    record Cost(long samples, double seconds, double cpuSeconds) {
        double rate() {
            return (double) samples / seconds;
        }

        double cpuMicros() {
            return 1e6 * cpuSeconds / (double) samples;
        }
    }

    final Size size;
    final List<Row> rows = new ArrayList<>();
    final Agreement agreement = new Agreement();
    private final Path folder;
    private final Consumer<String> progress;

    Trial(Size size, Path folder, Consumer<String> progress) {
        this.size = size;
        this.folder = folder;
        this.progress = progress;
    }

    static long floor(long millis, long unit) {
        return millis - millis % unit;
    }

    /** For one spool at a time. */
    Path spoolFile() {
        return folder.resolve("requests");
    }

    Row add(Row row) {
        rows.add(row);
        progress.accept("  " + row.work() + ": " + row.tarn() + " " + row.unit()
                + (row.ratio() == null ? "" : ", ratio " + Figure.text(row.ratio())));
        return row;
    }

    Cost load(Spool spool, Server server) throws IOException, InterruptedException {
        progress.accept("Sending " + spool.samples() + " samples to " + server.name());
        double cpu = server.cpuSeconds();
        long start = System.nanoTime();
        server.take(() -> Sender.send(spool, server));
        double acknowledged = millisSince(start);
        server.settle();
        // A peer has stored what it has acknowledged, and compacts as it goes. It settles only to be out of the way.
        double millis = server instanceof TarnStack ? millisSince(start) : acknowledged;
        return new Cost(spool.samples(), millis / 1000, server.cpuSeconds() - cpu);
    }

    void load(Spool spool, List<Server> servers) throws IOException, InterruptedException {
        for (Server server : servers) {
            load(spool, server);
        }
    }

    static double millisSince(long nanos) {
        return (double) (System.nanoTime() - nanos) / 1e6;
    }

    /** Tarn comes first among the servers, and Prometheus, if any, second. */
    Row time(String work, Query query, List<Server> servers) throws IOException, InterruptedException {
        return time(work, List.of(query), servers, () -> {});
    }

    /** For the queries of one page. The call is made before each of Tarn's runs, and is not timed. */
    Row time(String work, List<Query> queries, List<Server> servers, Workers.Call beforeTarn)
            throws IOException, InterruptedException {
        List<Figure> figures = new ArrayList<>();
        List<List<byte[]>> answers = new ArrayList<>();
        for (Server server : servers) {
            Workers.Call before = server.isTarn() ? beforeTarn : () -> {};
            before.run();
            long start = System.nanoTime();
            answers.add(Browser.load(server, queries));
            long leastMillis = server.isTarn() ? 4000 : 1000;
            long mostMillis =
                    server.isTarn() && millisSince(start) < SELF_WARMING_MILLIS ? 1000L * size.warmUpSeconds() : 1000;
            for (int sent = queries.size();
                    millisSince(start) < (sent < WARM_UP_RUNS ? mostMillis : leastMillis);
                    sent += queries.size()) {
                before.run();
                Browser.load(server, queries);
            }
            server.awaitIdle();
            List<Double> times = new ArrayList<>();
            start = System.nanoTime();
            while (times.size() < size.runs() || (times.size() < MAX_RUNS && millisSince(start) < 1000)) {
                before.run();
                long begun = System.nanoTime();
                Browser.load(server, queries);
                times.add(millisSince(begun));
            }
            figures.add(Figure.of(times));
        }
        check(queries, answers);
        return Row.of(work, "ms", figures);
    }

    /** Holds Tarn's answers equal to Prometheus's, if that has any. */
    void check(List<Query> queries, List<List<byte[]>> byServer) throws IOException {
        for (int i = 0; i < queries.size() && byServer.size() > 1; i++) {
            agreement.check(
                    queries.get(i), byServer.get(0).get(i), byServer.get(1).get(i));
        }
    }
}
