package io.tarn.agent.metrics;

import io.tarn.agent.notice.Notices;
import io.tarn.agent.settings.ScrapeSettings;
import io.tarn.formats.exposition.Dialect;
import io.tarn.formats.exposition.ExpositionParser;
import io.tarn.formats.exposition.Reading;
import io.tarn.sender.Endpoint;
import io.tarn.wire.FloatText;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.text.ParseException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** Scrapes one endpoint as Prometheus does: a page is taken whole or not at all. */
public final class Scraper implements Source {
    private static final String ACCEPT =
            "application/openmetrics-text;version=1.0.0,text/plain;version=0.0.4;q=0.5,*/*;q=0.1";

    /** Pages are read two at a time, since they share a small heap. */
    private static final Semaphore READERS = new Semaphore(2, true);

    private final ScrapeSettings settings;
    private final Endpoint endpoint;
    private final ScrapedSeries scraped;
    private final Notices notices;

    public Scraper(ScrapeSettings settings, Labels hostLabels, Notices notices) {
        this.settings = settings;
        this.endpoint = new Endpoint(settings.url(), settings.tokenFile(), settings.caFile());
        this.scraped = new ScrapedSeries(settings, hostLabels);
        this.notices = notices;
    }

    @Override
    public Labels labels() {
        return settings.labels();
    }

    @Override
    public Duration interval() {
        return settings.interval();
    }

    @Override
    public void collect(Round round) throws InterruptedException {
        String subject = "scrape of " + settings.labels();
        long begun = System.nanoTime();
        int samples = 0;
        try {
            samples = scrape(round, begun + settings.timeout().toNanos());
            notices.solved(subject);
        } catch (IOException e) {
            round.clear();
            round.fail();
            notices.problem(subject, e);
        }
        int kept = round.size();
        round.gauge("up", "", round.hasFailed() ? 0 : 1);
        round.gauge("scrape_duration_seconds", "", (System.nanoTime() - begun) / 1e9);
        round.gauge("scrape_samples_scraped", "", samples);
        round.gauge("scrape_samples_post_metric_relabeling", "", kept);
    }

    /** Returns how many samples the page has. */
    private int scrape(Round round, long deadlineNanos) throws IOException, InterruptedException {
        HttpURLConnection connection = endpoint.open(settings.timeout());
        connection.setRequestProperty("Accept", ACCEPT);
        connection.setRequestProperty("Accept-Encoding", "identity");
        connection.setRequestProperty(
                "X-Prometheus-Scrape-Timeout-Seconds",
                FloatText.plain(settings.timeout().toMillis() / 1000.0));
        try {
            if (connection.getResponseCode() != 200) {
                throw new IOException("the status is " + connection.getResponseCode());
            }
            boolean isOpenMetrics =
                    String.valueOf(connection.getContentType()).startsWith("application/openmetrics-text");
            long asked = System.nanoTime();
            READERS.acquire();
            try (PageLines lines = new PageLines(connection, deadlineNanos + (System.nanoTime() - asked))) {
                return read(lines, isOpenMetrics ? Dialect.OPEN_METRICS : Dialect.PROMETHEUS, round);
            } finally {
                READERS.release();
            }
        } catch (IOException e) {
            connection.disconnect();
            throw e;
        }
    }

    private int read(PageLines lines, Dialect dialect, Round round) throws IOException {
        ExpositionParser parser = new ExpositionParser(dialect);
        int samples = 0;
        scraped.begin();
        for (String line = lines.next(); line != null; line = lines.next()) {
            try {
                Optional<Reading> reading = parser.parse(line);
                if (reading.isPresent()) {
                    samples++;
                    scraped.add(reading.get(), round);
                }
            } catch (ParseException | InvalidBatchException e) {
                throw new IOException("line " + lines.number() + ": " + e.getMessage(), e);
            }
            if (round.size() > settings.maxSamples()) {
                throw new IOException("more than " + settings.maxSamples() + " samples are kept (scrape.max_samples)");
            }
        }
        if (dialect == Dialect.OPEN_METRICS && !parser.hasEnded()) {
            throw new IOException("the page does not end with # EOF");
        }
        return samples;
    }
}
