package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.config.Tier;
import io.tarn.ingest.overload.Unavailable;
import io.tarn.wire.Batch;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;

/** A sender for each protocol. Each repeats a request until it is acknowledged, and often an older one after that. */
final class Load {
    private static final long PACE_MILLIS = 100;

    private final long start = System.currentTimeMillis() / 1000 * 1000;
    final Feed.Batches batches = new Feed.Batches(Tier.DAY.floor(start) - 20 * Tier.DAY.millis() - Tier.HOUR.millis());
    final Feed writes = new Feed.Writes(start, PACE_MILLIS);
    final Feed pushes = new Feed.Pushes(start, PACE_MILLIS);
    final List<Feed> feeds = List.of(batches, writes, pushes);
    final LongAdder retries = new LongAdder();
    final LongAdder resends = new LongAdder();
    private final Tenant tenant;

    Load(Tenant tenant) {
        this.tenant = tenant;
    }

    /** Ingest stops most resends, so some go straight to Kafka, as through a replica that had not heard of them. */
    void start(Chores chores, OtherReplica otherReplica, long seed) {
        for (Feed feed : feeds) {
            Random random = new Random(seed + feeds.indexOf(feed));
            chores.repeat(PACE_MILLIS, () -> {
                deliver(feed, feed.acknowledged.get());
                int earlier = random.nextInt(feed.acknowledged.incrementAndGet());
                if (random.nextInt(4) == 0) {
                    deliver(feed, earlier);
                    resends.increment();
                }
            });
        }
        Random random = new Random(seed);
        chores.repeat(5 * PACE_MILLIS, () -> {
            Batch batch = batches.batch(Math.max(0, batches.acknowledged.get() - 1 - random.nextInt(200)));
            try {
                otherReplica.append(tenant.name(), batch);
                resends.increment();
            } catch (Unavailable e) {
                retries.increment();
            }
        });
    }

    private void deliver(Feed feed, int number) throws InterruptedException {
        Instant deadline = Instant.now().plus(Duration.ofMinutes(5));
        while (!isAcknowledged(feed, number)) {
            assertThat(Instant.now()).as("ingest takes data again").isBefore(deadline);
            retries.increment();
            Thread.sleep(300);
        }
    }

    private boolean isAcknowledged(Feed feed, int number) throws InterruptedException {
        try {
            Answer answer = feed.send(tenant, number);
            assertThat(answer.status()).as(answer.body()).isIn(200, 204, 503);
            return answer.status() != 503;
        } catch (IOException e) {
            return false;
        }
    }
}
