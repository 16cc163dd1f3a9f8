package io.tarn.bench;

import io.tarn.bench.data.Fleet;
import io.tarn.bench.servers.Server;
import java.io.IOException;
import java.util.List;

/** Fewer hosts for seven times as long: both dashboards. */
final class WeekScenario {
    private WeekScenario() {}

    static void run(Trial trial, List<Server> servers) throws IOException, InterruptedException {
        long range = 7L * trial.size.dayHours() * Trial.HOUR;
        long end = Trial.floor(System.currentTimeMillis(), Trial.HOUR);
        Fleet fleet = Fleet.of(trial.size.daySeries() * 3 / 10, end - range, Fleet.SCRAPE_MILLIS);
        trial.load(fleet.history(end, trial.spoolFile()), servers);
        for (Panels panels : Panels.values()) {
            String work = panels.name(range) + ", first load, " + fleet.series() + " series";
            trial.add(trial.time(work, panels.uncached(range, end), servers, () -> {})
                    .atMost(0.5));
        }
    }
}
