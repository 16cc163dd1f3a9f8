package io.tarn.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.bench.data.Fleet;
import io.tarn.bench.data.RequestWriter;
import io.tarn.bench.data.Spool;
import io.tarn.bench.servers.Sender;
import io.tarn.bench.servers.Server;
import io.tarn.bench.servers.TarnStack;
import io.tarn.bench.servers.Workers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Requests as Prometheus sends them: the top rate, what ten times the series cost, and how soon a sample shows. */
final class IngestScenario {
    private static final String PROBE = "probe";

    private static final int PROBE_MILLIS = 50;

    private IngestScenario() {}

    static void run(Trial trial, TarnStack tarn, List<Server> servers) throws IOException, InterruptedException {
        long scrapes = trial.size.ingestSamples() / trial.size.daySeries();
        // Before the other scenarios' data, so that its rollups are built without reading theirs.
        long end = Trial.floor(System.currentTimeMillis(), Trial.DAY) - (trial.size.monthDays() + 3) * Trial.DAY;
        long start = end - scrapes * Fleet.SCRAPE_MILLIS;
        long warmUp = scrapes / 4 * Fleet.SCRAPE_MILLIS;
        Fleet fleet = Fleet.of(trial.size.daySeries(), start - warmUp, Fleet.SCRAPE_MILLIS);
        trial.load(fleet.live(start, trial.spoolFile()), servers);
        Spool spool = fleet.live(end, trial.spoolFile());
        List<Trial.Cost> costs = new ArrayList<>();
        for (Server server : servers) {
            costs.add(trial.load(spool, server));
        }
        Row rate = Row.of(
                "Ingest, through to commits and rollups",
                "samples/s",
                costs.stream().map(cost -> Figure.of(cost.rate())).toList());
        trial.add(
                rate.judged(">= 0.333", 3 * costs.get(0).rate() >= costs.get(1).rate()));
        Row few = trial.add(Row.of(
                "CPU for a sample, " + fleet.series() + " series",
                "µs",
                costs.stream().map(cost -> Figure.of(cost.cpuMicros())).toList()));

        tarn.useTenant("ten-times");
        long dayBefore = end - Trial.DAY;
        Fleet large =
                Fleet.of(10 * fleet.series(), dayBefore - scrapes / 10 * Fleet.SCRAPE_MILLIS, Fleet.SCRAPE_MILLIS);
        trial.add(Row.of(
                        "CPU for a sample, " + large.series() + " series, beside " + fleet.series(),
                        "µs",
                        trial.load(large.live(dayBefore, trial.spoolFile()), tarn)
                                .cpuMicros())
                .beside(few)
                .atMost(1.5));

        tarn.useTenant("visible");
        measureVisibility(trial, tarn, large.series(), costs.get(0).rate() / 2);
    }

    /** The load has the probe's tenant and real times, so it competes for the same tail. */
    private static void measureVisibility(Trial trial, TarnStack tarn, int series, double rate)
            throws IOException, InterruptedException {
        long interval = Math.max(100, (long) (1000 * series / rate));
        long start = System.currentTimeMillis();
        Spool load = Fleet.of(series, start, interval)
                .live(start + Math.max(interval, 1000L * trial.size.visibleSeconds()), trial.spoolFile());
        List<Double> delays = new ArrayList<>();
        long begun = System.nanoTime();
        try (Workers background = new Workers(1)) {
            background.start(() -> Sender.send(load, tarn, rate));
            do {
                double delay = probe(tarn, delays.size());
                // A stall also counts for the probes that it kept from being sent.
                do {
                    delays.add(delay);
                    delay -= PROBE_MILLIS;
                } while (delay > 0);
                Thread.sleep((long) -delay);
            } while (background.isBusy());
            background.await();
        }
        double reached = 1000.0 * (double) load.samples() / Trial.millisSince(begun);
        trial.add(Row.of(
                "Acknowledged to visible, at " + Figure.text(reached) + " samples/s",
                "ms",
                List.of(Figure.of(delays))));
        double p99 = Figure.quantile(delays, 0.99);
        trial.add(Row.of("The same, p99 of " + delays.size(), "ms", p99).judged("< 1000 ms", p99 < 1000));
    }

    /** The milliseconds from a sample's acknowledgement to an answer that has it. */
    private static double probe(TarnStack tarn, int value) throws IOException, InterruptedException {
        long millis = System.currentTimeMillis();
        tarn.write(RequestWriter.single(PROBE, millis, value));
        long acknowledged = System.nanoTime();
        String answer = new String(tarn.get(Query.instant(PROBE, millis).path()), UTF_8);
        if (!answer.contains(",\"" + value + "\"]")) {
            throw new IOException("an acknowledged sample is missing from " + answer);
        }
        return Trial.millisSince(acknowledged);
    }
}
