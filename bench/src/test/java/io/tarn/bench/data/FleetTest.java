package io.tarn.bench.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetTest {
    @Test
    void liveRequestsAreThoseOfPrometheusAndTheSameInEveryRun(@TempDir Path folder) throws Exception {
        Fleet fleet = Fleet.of(5000, 0, Fleet.SCRAPE_MILLIS);
        Spool first = fleet.live(4 * Fleet.SCRAPE_MILLIS, folder.resolve("first"));
        Spool second = Fleet.of(5000, 0, Fleet.SCRAPE_MILLIS).live(4 * Fleet.SCRAPE_MILLIS, folder.resolve("second"));

        assertThat(fleet.series()).isGreaterThanOrEqualTo(5000);
        assertThat(first.samples()).isEqualTo(4L * fleet.series());
        assertThat(first.rounds()).hasSize(4).allSatisfy(round -> assertThat(round.subList(0, round.size() - 1))
                .extracting(Spool.Request::samples)
                .containsOnly(2000));
        assertThat(first.file()).hasSameBinaryContentAs(second.file());
    }

    @Test
    void historyHasEveryScrapeAlthoughHostsAreReplaced(@TempDir Path folder) throws Exception {
        Fleet fleet = Fleet.ofCpus(40, 0);
        long until = Duration.ofDays(6).toMillis();

        assertThat(fleet.history(until, folder.resolve("history")).samples())
                .isEqualTo(fleet.series() * until / Fleet.SCRAPE_MILLIS);
    }
}
