package io.tarn.gateway.tail;

import io.tarn.config.TailSettings;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.tables.Position;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One unbroken reading of the topic, from offsets that were all committed when it began. */
final class TailRun {
    private static final Logger LOG = LoggerFactory.getLogger(TailRun.class);
    private static final Duration POLL = Duration.ofMillis(200);

    /** Reading records that are already committed only makes queries quicker, so it may not delay them for long. */
    private static final Duration MAX_WARM_UP = Duration.ofSeconds(20);

    /** A sender whose histogram was refused within this time is likely to send more of the same. */
    private static final Duration RECENT_REFUSALS = Duration.ofHours(1);

    private final Topic topic;
    private final LakeFacts lake;
    private final TailSettings settings;
    private final Topic.State origin;
    private final Map<Integer, Long> firstOffsets = new TreeMap<>();
    private final Map<Integer, Long> positions = new ConcurrentHashMap<>();
    private final TailData data;
    private final TailEvents events;
    private final List<ChangeWatch> watches;
    private final TailAdmission admission;
    private final Senders senders = new Senders();
    private volatile Topic.State latest;
    private volatile boolean ended;
    private volatile boolean full;

    /** Only {@link #consultLake} uses these. */
    private Map<Integer, Long> comparedUpTo;

    private Set<Position> comparedQuarantine = Set.of();

    TailRun(Topic topic, LakeFacts lake, TailSettings settings, List<ChangeWatch> watches, boolean warmUp) {
        this.watches = watches;
        this.topic = topic;
        this.lake = lake;
        this.settings = settings;
        this.data = new TailData(settings);
        this.origin = topic.state();
        this.latest = origin;
        data.learn(origin.derived());
        long windowStart =
                Math.max(0, System.currentTimeMillis() - settings.window().toMillis());
        Map<Integer, Long> recent =
                warmUp ? topic.offsets(origin.partitions(), OffsetSpec.forTimestamp(windowStart)) : Map.of();
        topic.offsets(origin.partitions(), OffsetSpec.earliest())
                .forEach((partition, earliest) -> firstOffsets.put(
                        partition,
                        Math.max(
                                earliest,
                                Math.min(
                                        origin.committed().getOrDefault(partition, 0L),
                                        recent.getOrDefault(partition, Long.MAX_VALUE)))));
        positions.putAll(firstOffsets);
        events = new TailEvents(
                origin.id(), firstOffsets, topic.offsets(origin.partitions(), OffsetSpec.latest()), settings);
        comparedUpTo = firstOffsets;
        admission = new TailAdmission(refusedSoFar());
    }

    private List<LakeFacts.Quarantined> refusedSoFar() {
        if (origin.quarantineVersions().stream().allMatch(version -> version.sequenceNumber() == 0)) {
            return List.of();
        }
        try {
            return lake.quarantined(origin.id(), firstOffsets, System.currentTimeMillis() - RECENT_REFUSALS.toMillis());
        } catch (QueryException e) {
            LOG.warn("The tail starts without the job's verdicts, and compares with them later: {}", e.getMessage());
            return List.of();
        }
    }

    TailData data() {
        return data;
    }

    TailEvents events() {
        return events;
    }

    Senders senders() {
        return senders;
    }

    Set<Integer> partitions() {
        return origin.partitions();
    }

    Map<Integer, Long> watermarks() {
        return latest.committed();
    }

    boolean hasReached(Map<Integer, Long> offsets) {
        return Topic.distance(positions, offsets) == 0;
    }

    boolean isWarm() {
        return hasReached(origin.committed());
    }

    boolean hasAllCommitted() {
        return hasReached(latest.committed());
    }

    boolean isFull() {
        return full;
    }

    boolean hasEnded() {
        return ended;
    }

    void end(String reason) {
        LOG.info("The tail's reading ends: {}", reason);
        ended = true;
    }

    /** Returns once the run has ended. */
    void read(Runnable onProgress) {
        long startNanos = System.nanoTime();
        try (KafkaConsumer<byte[], byte[]> consumer = topic.openAt(firstOffsets)) {
            while (!ended) {
                ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
                for (ConsumerRecord<byte[], byte[]> record : records) {
                    if (!awaitRoom()) {
                        return;
                    }
                    add(record);
                }
                records.nextOffsets().forEach((partition, next) -> positions.put(partition.partition(), next.offset()));
                onProgress.run();
                if (!isWarm() && System.nanoTime() - startNanos > MAX_WARM_UP.toNanos()) {
                    end("its window holds too much to read again");
                }
            }
        }
    }

    /** A tail that is full of pending records waits for the job to commit them. */
    private boolean awaitRoom() {
        data.markCommitted(latest.committed());
        events.markCommitted(latest.committed());
        while (!ended && !(data.makeRoom(System.currentTimeMillis()) && events.hasRoom())) {
            full = true;
            LockSupport.parkNanos(POLL.toNanos());
        }
        full = false;
        return !ended;
    }

    private void add(ConsumerRecord<byte[], byte[]> record) {
        RecordPlace place = new RecordPlace(record.partition(), record.offset());
        admission.judge(place, record.key(), record.value()).ifPresent(verdict -> {
            senders.note(verdict, record.timestamp(), Math.max(0, record.serializedValueSize()));
            verdict.batch().ifPresent(batch -> {
                String tenant = verdict.sender().tenant();
                data.add(place, record.timestamp(), tenant, batch);
                events.add(place, tenant, batch);
                ChangeWatch.noteAll(watches, tenant, batch);
            });
        });
        events.passed(place);
        positions.put(record.partition(), record.offset() + 1);
    }

    void follow(Topic.State state) {
        if (!state.id().equals(origin.id()) || !state.partitions().equals(origin.partitions())) {
            end("the topic was created again, or has new partitions");
        } else if (Topic.distance(state.committed(), latest.committed()) > 0) {
            end("the tables have gone back");
        } else {
            data.learn(state.derived());
            latest = state;
            data.markCommitted(state.committed());
            events.markCommitted(state.committed());
        }
    }

    /** For one thread. Throws while the tables cannot be read. */
    void consultLake() {
        if (!data.hasCoverage()) {
            data.setCoverage(lake.coverage(
                    origin.id(),
                    firstOffsets,
                    System.currentTimeMillis() - settings.window().toMillis()));
        }
        Topic.State state = latest;
        if (!hasReached(state.committed())) {
            return;
        }
        boolean changed = !state.quarantineVersions().equals(comparedQuarantine)
                && state.quarantineVersions().stream().anyMatch(version -> version.sequenceNumber() > 0);
        if ((changed || admission.hasUnconfirmedBelow(state.committed()))
                && !admission.agreesBelow(
                        state.committed(), lake.quarantined(origin.id(), comparedUpTo, QueryTimes.MAX_MILLIS))) {
            end("it judged a record otherwise than the job did");
        }
        Map<Integer, Long> compared = new TreeMap<>(comparedUpTo);
        state.committed().forEach((partition, offset) -> compared.merge(partition, offset, Math::max));
        comparedUpTo = compared;
        comparedQuarantine = state.quarantineVersions();
    }
}
