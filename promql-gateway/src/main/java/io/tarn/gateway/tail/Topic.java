package io.tarn.gateway.tail;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tarn.config.KafkaSettings;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.status.Status;
import io.tarn.iceberg.derive.DerivedNames;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import io.tarn.iceberg.tables.WatermarkNote;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Asks Kafka about the topic of batches. Offsets are by partition. A call that fails throws {@code QueryException}. */
public final class Topic implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 5000;

    /**
     * The topic at one moment.
     *
     * @param committed the offsets below which every table has committed
     * @param quarantineVersions changes whenever the job commits to the quarantine
     */
    public record State(
            String id, Map<Integer, Long> committed, Set<Position> quarantineVersions, DerivedNames derived) {
        public Set<Integer> partitions() {
            return committed.keySet();
        }
    }

    private final KafkaSettings settings;
    private final Admin admin;

    public Topic(KafkaSettings settings) {
        this.settings = settings;
        Properties properties = settings.clientProperties();
        properties.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        properties.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        this.admin = Admin.create(properties);
    }

    public State state() {
        TopicDescription description = requireNonNull(
                get(admin.describeTopics(List.of(settings.topic())).allTopicNames())
                        .get(settings.topic()));
        String id = description.topicId().toString();
        Map<Integer, Long> committed = new TreeMap<>();
        description.partitions().forEach(partition -> committed.put(partition.partition(), 0L));
        Set<Position> quarantineVersions = new HashSet<>();
        Set<DerivedNames> derived = new HashSet<>();
        get(admin.listConsumerGroupOffsets(settings.committedGroup()).partitionsToOffsetAndMetadata())
                .forEach((partition, offset) -> {
                    if (offset != null) {
                        WatermarkNote.parse(offset.metadata())
                                .filter(note -> note.topicId().equals(id))
                                .ifPresent(note -> {
                                    committed.replace(partition.partition(), offset.offset());
                                    derived.add(DerivedNames.inNote(offset.metadata()));
                                    Optional.ofNullable(note.tables().get(LakeTable.QUARANTINE))
                                            .ifPresent(quarantineVersions::add);
                                });
                    }
                });
        return new State(
                id, committed, quarantineVersions, derived.stream().reduce(DerivedNames.NONE, DerivedNames::plus));
    }

    /** A partition with no such offset is left out. */
    public Map<Integer, Long> offsets(Set<Integer> partitions, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(new TopicPartition(settings.topic(), partition), which));
        Map<Integer, Long> offsets = new TreeMap<>();
        get(admin.listOffsets(request).all())
                .forEach((partition, found) -> offsets.put(partition.partition(), found.offset()));
        offsets.values().removeIf(offset -> offset < 0);
        return offsets;
    }

    public Status.Lag lag() {
        State state = state();
        Map<Integer, Long> earliest = offsets(state.partitions(), OffsetSpec.earliest());
        Map<Integer, Long> ends = offsets(state.partitions(), OffsetSpec.latest());
        Map<Integer, Long> waiting = new TreeMap<>();
        long records = 0;
        long lost = 0;
        for (Map.Entry<Integer, Long> end : ends.entrySet()) {
            long committed = state.committed().getOrDefault(end.getKey(), 0L);
            long first = Math.max(committed, earliest.getOrDefault(end.getKey(), 0L));
            // With no watermark, the tables may well have what Kafka has deleted.
            lost += committed == 0 ? 0 : first - committed;
            if (first < end.getValue()) {
                waiting.put(end.getKey(), first);
                records += end.getValue() - first;
            }
        }
        long ageMillis = waiting.isEmpty() ? 0 : System.currentTimeMillis() - oldestMillis(waiting);
        return new Status.Lag(records, Duration.ofMillis(Math.max(0, ageMillis)), lost);
    }

    /** Kafka tells a record's time only to one who reads it. */
    private long oldestMillis(Map<Integer, Long> offsets) {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TIMEOUT_MILLIS);
        long oldest = Long.MAX_VALUE;
        try (KafkaConsumer<byte[], byte[]> consumer = openAt(
                offsets,
                Map.of(
                        ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
                        64 << 10,
                        ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                        10))) {
            while (consumer.paused().size() < offsets.size()) {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException("the oldest uncommitted record did not come");
                }
                ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(200));
                for (TopicPartition partition : records.partitions()) {
                    oldest = Math.min(oldest, records.records(partition).get(0).timestamp());
                }
                consumer.pause(records.partitions());
            }
            return oldest;
        } catch (KafkaException e) {
            throw unavailable(e);
        }
    }

    private QueryException unavailable(Throwable cause) {
        return new QueryException(
                QueryException.Kind.UNAVAILABLE,
                "cannot ask Kafka about the topic " + settings.topic() + ": " + cause.getMessage(),
                cause);
    }

    /** How many records lie between the two, in all partitions. */
    public static long distance(Map<Integer, Long> from, Map<Integer, Long> to) {
        return to.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - from.getOrDefault(end.getKey(), 0L)))
                .sum();
    }

    KafkaConsumer<byte[], byte[]> openAt(Map<Integer, Long> offsets) {
        return openAt(offsets, Map.of());
    }

    private KafkaConsumer<byte[], byte[]> openAt(Map<Integer, Long> offsets, Map<String, Integer> overrides) {
        Properties properties = settings.clientProperties();
        properties.putAll(overrides);
        // Records that Kafka deleted before they were read must not go unnoticed.
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.assign(offsets.keySet().stream()
                .map(partition -> new TopicPartition(settings.topic(), partition))
                .toList());
        offsets.forEach((partition, offset) -> consumer.seek(new TopicPartition(settings.topic(), partition), offset));
        return consumer;
    }

    private <T> T get(KafkaFuture<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw unavailable(requireNonNullElse(e.getCause(), e));
        } catch (InterruptedException e) {
            throw QueryException.interrupted(e);
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
