package io.tarn.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.bench.data.Fleet;
import io.tarn.bench.data.Spool;
import io.tarn.bench.servers.Sender;
import io.tarn.bench.servers.TarnStack;
import io.tarn.bench.servers.Workers;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Very many active series, scraped in real time, and then compacted, rolled up and queried. */
final class MemoryScenario {
    private static final int SERIES_PER_SCRAPE_SENT = 125_000;
    private static final long TAIL_BYTES_PER_SERIES = 1200;
    private static final double GIB = 1 << 30;
    private static final Pattern CACHE_BYTES = Pattern.compile("tarn_reader_cache_bytes\\{cache=\"(\\w+)\"} (\\S+)");

    private MemoryScenario() {}

    /** The tail must hold every active series. */
    static String settings(Size size) {
        return "tail.max_bytes = " + Math.max(256L << 20, TAIL_BYTES_PER_SERIES * size.activeSeries()) + "\n";
    }

    static void run(Trial trial, TarnStack tarn) throws IOException, InterruptedException {
        long scrapes = Math.max(2, trial.size.activeSeries() / SERIES_PER_SCRAPE_SENT);
        long start = System.currentTimeMillis() - Fleet.SCRAPE_MILLIS;
        long end = start + scrapes * Fleet.SCRAPE_MILLIS;
        Fleet fleet = Fleet.of(trial.size.activeSeries(), start, Fleet.SCRAPE_MILLIS);
        Spool spool = fleet.live(end, trial.spoolFile());
        long peak = 0;
        try (Workers background = new Workers(1)) {
            background.start(() -> {
                long begun = System.nanoTime();
                Sender.send(spool, tarn, 1000.0 * fleet.series() / Fleet.SCRAPE_MILLIS);
                trial.add(Row.of(
                        "Taking " + (end - start) / 1000 + " s of scrapes of " + fleet.series() + " new series",
                        "s",
                        Trial.millisSince(begun) / 1000));
                tarn.settle();
                Query wide = Query.instant("sum by (job) (rate(node_cpu_seconds_total[2m]))", end);
                for (String source : List.of("auto", "lake")) {
                    tarn.get(wide.with("source", source).path());
                }
                measureReader(trial, tarn, wide, fleet, end);
            });
            do {
                peak = Math.max(peak, tarn.residentBytes());
                Thread.sleep(1000);
            } while (background.isBusy());
            background.await();
        }
        long stored = tarn.number("SELECT count(*) FROM samples");
        if (stored != spool.samples()) {
            throw new IOException("Tarn has " + stored + " samples of " + spool.samples());
        }
        trial.add(Row.of(
                        "Resident at most, whole stack, " + fleet.series() + " active series",
                        "GiB",
                        (double) peak / GIB)
                .judged("<= 12 GiB", peak <= 12 * GIB));
    }

    /** The look-up of all label names loads the whole series index. */
    private static void measureReader(Trial trial, TarnStack tarn, Query wide, Fleet fleet, long end)
            throws IOException, InterruptedException {
        Map<String, Query> queries = new LinkedHashMap<>();
        queries.put(
                "Label names of " + fleet.series() + " series", Query.between("/api/v1/labels", end - Trial.HOUR, end));
        queries.put("One of those series", Query.instant("node_load1{instance='10.0.0.4:9100'}", end));
        queries.put("The rate of " + fleet.cpuSeries() + " of them", wide);
        for (Map.Entry<String, Query> query : queries.entrySet()) {
            trial.add(trial.time(
                    query.getKey() + ", from the files", query.getValue().with("source", "files"), List.of(tarn)));
        }
        Matcher caches = CACHE_BYTES.matcher(new String(tarn.get("/metrics"), UTF_8));
        while (caches.find()) {
            trial.add(Row.of(
                    "The reader's cache \"" + caches.group(1) + "\" after those",
                    "MiB",
                    Double.parseDouble(caches.group(2)) / (1 << 20)));
        }
    }
}
