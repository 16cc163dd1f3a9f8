package io.tarn.agent;

import io.tarn.agent.host.HostMetrics;
import io.tarn.agent.logs.Tailer;
import io.tarn.agent.metrics.Checks;
import io.tarn.agent.metrics.OwnMetrics;
import io.tarn.agent.metrics.Sampler;
import io.tarn.agent.metrics.Scraper;
import io.tarn.agent.metrics.Source;
import io.tarn.agent.notice.Notices;
import io.tarn.agent.queue.DiskQueue;
import io.tarn.agent.queue.Outbox;
import io.tarn.agent.queue.Uploader;
import io.tarn.agent.settings.AgentSettings;
import io.tarn.sender.Backoff;
import io.tarn.sender.IngestClient;
import io.tarn.sender.Outcome;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The collectors, the queue and the uploader, put together. */
final class Agent implements Closeable {
    private static final Duration LOG_POLL = Duration.ofSeconds(1);
    private static final int POLLS_IN_OUTAGE = 10;
    private static final Duration GATE_POLL = Duration.ofMillis(100);
    private static final long MAX_LOG_BACKLOG_BYTES = 4 << 20;

    private interface Task {
        void run() throws InterruptedException;
    }

    private final AgentSettings settings;
    private final Notices notices;
    private final DiskQueue queue;
    private final Uploader uploader;
    private final Tailer tailer;
    private final List<Sampler> samplers;

    Agent(AgentSettings settings, boolean once, Notices notices) throws IOException, InterruptedException {
        this.settings = settings;
        this.notices = notices;
        IngestClient client = new IngestClient(settings.server());
        List<Source> sources = new ArrayList<>();
        if (settings.host().enabled()) {
            sources.add(new HostMetrics(
                    settings.host(),
                    settings.hostLabels().get(AgentSettings.HOST_LABEL),
                    settings.interval(),
                    notices));
        }
        settings.scrapes().forEach(scrape -> sources.add(new Scraper(scrape, settings.hostLabels(), notices)));
        queue = new DiskQueue(settings.folder(), settings.id(), settings.queueBytes(), notices);
        uploader = new Uploader(queue, client, notices);
        Outbox outbox = new Outbox(queue, settings.hostLabels(), notices, !once);
        tailer = new Tailer(settings.logs(), outbox, settings.queueBytes(), System::currentTimeMillis, notices);
        sources.add(new OwnMetrics(settings, queue, uploader, tailer::count, notices));
        Checks checks = new Checks(
                Stream.concat(settings.checks().stream(), Stream.of(OwnMetrics.DROPS))
                        .toList(),
                outbox,
                notices);
        checks.keepOnly(sources.stream().map(Source::labels).collect(Collectors.toSet()), System.currentTimeMillis());
        samplers = sources.stream()
                .map(source -> new Sampler(source, outbox, checks))
                .toList();
    }

    void retryRefused() throws IOException {
        notices.say(queue.retryRefused() + " batches that were set aside are in the queue again");
    }

    /** Collects, uploads all that is queued, and tells how many batches that was. */
    long runOnce() throws IOException, InterruptedException {
        boolean more = !settings.logs().isEmpty();
        while (more) {
            // If the server fails, lines are safer in their files than in a queue that may fill.
            more = uploader.drain().isEmpty() && tailer.poll(uploader::drain);
        }
        for (Sampler sampler : samplers) {
            sampler.sample(System.currentTimeMillis());
        }
        Optional<Outcome> failure = uploader.drain();
        if (failure.isPresent()) {
            throw new IOException(failure.get().reason() + "; "
                    + queue.figures().batches() + " batches stay in " + settings.folder());
        }
        if (uploader.refused() > 0) {
            throw new IOException(
                    "the server refused " + uploader.refused() + " batches, and took " + uploader.acknowledged());
        }
        return uploader.acknowledged();
    }

    /** Ends only if one of its threads fails. It may be killed at any moment. */
    void run() throws InterruptedException {
        BlockingQueue<Throwable> failures = new ArrayBlockingQueue<>(1);
        List<Task> tasks = new ArrayList<>();
        tasks.add(() -> uploader.run(new Backoff(Duration.ofSeconds(1), settings.longestBackoff(), new Random())));
        samplers.forEach(sampler -> tasks.add(() -> sampleForEver(sampler)));
        if (!settings.logs().isEmpty()) {
            tasks.add(this::tailForEver);
        }
        for (Task task : tasks) {
            Thread thread = new Thread(() -> {
                try {
                    task.run();
                } catch (InterruptedException e) {
                    failures.offer(e);
                }
            });
            thread.setDaemon(true);
            thread.setUncaughtExceptionHandler((failed, failure) -> failures.offer(failure));
            thread.start();
        }
        throw new IllegalStateException("the agent cannot go on", failures.take());
    }

    /** Rounds are whole intervals apart, which compresses best. One that is missed is left out. */
    private static void sampleForEver(Sampler sampler) throws InterruptedException {
        long interval = sampler.interval().toMillis();
        long due = System.currentTimeMillis();
        while (true) {
            long now = System.currentTimeMillis();
            sampler.sample(Math.abs(now - due) <= interval / 100 ? due : now);
            now = System.currentTimeMillis();
            due += (Math.floorDiv(now - due + interval / 100, interval) + 1) * interval;
            Thread.sleep(Math.max(0, due - now));
        }
    }

    private void tailForEver() throws InterruptedException {
        while (true) {
            if (!tailer.poll(this::awaitRoom)) {
                // Each commit takes a block of the queue, so they are fewer during an outage.
                int polls = 0;
                do {
                    Thread.sleep(LOG_POLL.toMillis());
                } while (uploader.isServerAway() && ++polls < POLLS_IN_OUTAGE);
            }
        }
    }

    /** Lines wait in their files for a slow server or a new token. In an outage they go to the queue, which keeps the critical ones. */
    private void awaitRoom() throws InterruptedException {
        while (!uploader.isServerAway()
                && queue.figures().bytes() > Math.min(MAX_LOG_BACKLOG_BYTES, settings.queueBytes() / 4)) {
            Thread.sleep(GATE_POLL.toMillis());
        }
    }

    @Override
    public void close() throws IOException {
        try (queue) {
            tailer.close();
        }
    }
}
