package io.tarn.bench.data;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** Hosts that are scraped as time goes by. Each day, a tenth of them are replaced by hosts of other names. */
public final class Fleet {
    public static final long SCRAPE_MILLIS = 15_000;

    private static final List<Template> ALL = Template.ofHost();
    private static final long LIFETIME_MILLIS = Duration.ofDays(10).toMillis();

    /** As Prometheus fills a request. */
    private static final int LIVE_SAMPLES = 2000;

    private static final int HISTORY_SAMPLES = 20_000;

    /** Prometheus takes no sample that is an hour older than its newest. */
    private static final int HISTORY_SCRAPES = 120;

    private final List<Template> templates;
    private final long intervalMillis;
    private final Host[] hosts;
    private final long[] ends;
    private int named;
    private long nowMillis;

    private Fleet(List<Template> templates, int hostCount, long startMillis, long intervalMillis) {
        this.templates = templates;
        this.intervalMillis = intervalMillis;
        nowMillis = startMillis;
        hosts = new Host[hostCount];
        ends = new long[hostCount];
        Arrays.setAll(hosts, i -> new Host(named++, templates, intervalMillis));
        Arrays.setAll(ends, i -> startMillis + LIFETIME_MILLIS * (2 * i + 1) / (2L * hostCount));
    }

    /** Whole hosts, with at least so many series. */
    public static Fleet of(int series, long startMillis, long intervalMillis) {
        return new Fleet(ALL, (series + ALL.size() - 1) / ALL.size(), startMillis, intervalMillis);
    }

    /** Only {@code node_cpu_seconds_total}. */
    public static Fleet ofCpus(int series, long startMillis) {
        List<Template> cpus =
                ALL.stream().filter(template -> template.shape() == Shape.CPU).toList();
        return new Fleet(cpus, series / cpus.size(), startMillis, SCRAPE_MILLIS);
    }

    public int series() {
        return hosts.length * templates.size();
    }

    public int cpuSeries() {
        return hosts.length
                * (int) templates.stream()
                        .filter(template -> template.shape() == Shape.CPU)
                        .count();
    }

    /** The scrapes up to a time, half an hour of a series in one request. */
    public Spool history(long untilMillis, Path file) throws IOException {
        return advance(untilMillis, HISTORY_SCRAPES, HISTORY_SAMPLES, file);
    }

    /** The scrapes up to a time, in requests of 2,000 series with one sample each. */
    public Spool live(long untilMillis, Path file) throws IOException {
        return advance(untilMillis, 1, LIVE_SAMPLES, file);
    }

    private Spool advance(long untilMillis, int scrapesPerRound, int samplesPerRequest, Path file) throws IOException {
        try (RequestWriter out = new RequestWriter(file, samplesPerRequest)) {
            while (nowMillis + intervalMillis <= untilMillis) {
                int scrapes = (int) Math.min(scrapesPerRound, (untilMillis - nowMillis) / intervalMillis);
                long next = nowMillis + scrapes * intervalMillis;
                for (int i = 0; i < hosts.length; i++) {
                    hosts[i].scrape(nowMillis, intervalMillis, scrapes, ends[i] <= next, out);
                    if (ends[i] <= next) {
                        hosts[i] = new Host(named++, templates, intervalMillis);
                        ends[i] += LIFETIME_MILLIS;
                    }
                }
                out.endRound();
                nowMillis = next;
            }
            return out.spool();
        }
    }
}
