package io.tarn.bench;

import io.tarn.bench.data.Fleet;
import io.tarn.bench.data.Spool;
import io.tarn.bench.servers.Sender;
import io.tarn.bench.servers.TarnStack;
import io.tarn.bench.servers.Workers;
import java.io.IOException;
import java.util.List;

/** Very many active series, scraped in real time, and then compacted, rolled up and queried. */
final class MemoryScenario {
    private static final int SERIES_PER_SCRAPE_SENT = 125_000;
    private static final long TAIL_BYTES_PER_SERIES = 1200;
    private static final double GIB = 1 << 30;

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
                for (String source : List.of("auto", "lake")) {
                    tarn.get(Query.instant("sum by (job) (rate(node_cpu_seconds_total[2m]))", end)
                            .with("source", source)
                            .path());
                }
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
}
