package io.tarn.ingest.kafka;

import static java.util.Objects.requireNonNull;

import io.tarn.config.KafkaSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.LogDirDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks Kafka for the {@link Backlog}, and changes the topic's retention. For one thread at a time. */
final class BacklogReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BacklogReader.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration POLL = Duration.ofMillis(200);

    private final KafkaSettings kafka;
    private final ConfigResource topic;
    private final Admin admin;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Growth> growths = new HashMap<>();
    private boolean warnedOfSizes;

    BacklogReader(KafkaSettings kafka) {
        this.kafka = kafka;
        this.topic = new ConfigResource(ConfigResource.Type.TOPIC, kafka.topic());
        this.admin = Topics.admin(kafka, TIMEOUT);
        Properties forConsumer = kafka.clientProperties();
        forConsumer.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        // Kafka then sends a single batch of records.
        forConsumer.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 1);
        forConsumer.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 1);
        forConsumer.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        this.consumer = new KafkaConsumer<>(forConsumer, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    Backlog read() throws ExecutionException, InterruptedException {
        long now = System.currentTimeMillis();
        Config settings = Topics.describe(admin, kafka.topic());
        Retention time = Retention.of(settings.get(TopicConfig.RETENTION_MS_CONFIG));
        Retention size = Retention.of(settings.get(TopicConfig.RETENTION_BYTES_CONFIG));
        List<TopicPartitionInfo> layout = requireNonNull(admin.describeTopics(List.of(kafka.topic()))
                        .allTopicNames()
                        .get()
                        .get(kafka.topic()))
                .partitions();
        List<TopicPartition> partitions = layout.stream()
                .map(info -> new TopicPartition(kafka.topic(), info.partition()))
                .toList();

        // In this order, a committed offset is below the start only if records were lost, and never beyond the end.
        Map<TopicPartition, Long> starts = offsets(partitions, OffsetSpec.earliest());
        Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(kafka.committedGroup())
                .partitionsToOffsetAndMetadata()
                .get();
        Map<TopicPartition, Long> ends = offsets(partitions, OffsetSpec.latest());
        Map<TopicPartition, Long> sizes = size.isLimited() ? sizes(layout) : Map.of();

        Map<TopicPartition, Long> firstMissing = new HashMap<>();
        long bytes = 0;
        long lost = 0;
        for (TopicPartition partition : partitions) {
            long start = requireNonNull(starts.get(partition));
            long end = requireNonNull(ends.get(partition));
            OffsetAndMetadata mark = committed.get(partition);
            // An offset beyond the end is of an earlier topic of this name.
            long reached = mark == null || mark.offset() > end ? start : mark.offset();
            lost += Math.max(0, start - reached);
            long from = Math.max(start, reached);
            if (from < end) {
                firstMissing.put(partition, from);
            }
            Long partitionBytes = sizes.get(partition);
            if (partitionBytes != null) {
                bytes = Math.max(
                        bytes,
                        growths.computeIfAbsent(partition, unused -> new Growth())
                                .bytesFrom(from, start, end, partitionBytes, size.held()));
            }
        }
        return new Backlog(time, size, now, time.isLimited() ? oldest(firstMissing, now) : now, bytes, lost);
    }

    private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec which)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        admin.listOffsets(partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which)))
                .all()
                .get()
                .forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    private Map<TopicPartition, Long> sizes(List<TopicPartitionInfo> layout)
            throws ExecutionException, InterruptedException {
        Set<Integer> leaders = layout.stream()
                .map(TopicPartitionInfo::leader)
                .filter(Objects::nonNull)
                .map(Node::id)
                .collect(Collectors.toSet());
        Map<TopicPartition, Long> sizes = new HashMap<>();
        try {
            for (Map<String, LogDirDescription> broker :
                    admin.describeLogDirs(leaders).allDescriptions().get().values()) {
                broker.values().forEach(folder -> folder.replicaInfos()
                        .forEach((partition, replica) -> sizes.merge(partition, replica.size(), Math::max)));
            }
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof AuthorizationException)) {
                throw e;
            }
            if (!warnedOfSizes) {
                warnedOfSizes = true;
                LOG.error(
                        "Ingest may not describe the Kafka cluster, so it guards against retention.ms but not retention.bytes");
            }
        }
        return sizes;
    }

    /** The earliest time among the records at these offsets. One partition at a time, so few records are in memory. */
    private long oldest(Map<TopicPartition, Long> offsets, long nowMillis) {
        long oldest = nowMillis;
        for (Map.Entry<TopicPartition, Long> first : offsets.entrySet()) {
            consumer.assign(List.of(first.getKey()));
            consumer.seek(first.getKey(), first.getValue());
            oldest = Math.min(oldest, nextTimestamp());
        }
        consumer.assign(List.of());
        return oldest;
    }

    private long nextTimestamp() {
        for (long polls = TIMEOUT.dividedBy(POLL); polls > 0; polls--) {
            Iterator<ConsumerRecord<byte[], byte[]>> records =
                    consumer.poll(POLL).iterator();
            if (records.hasNext()) {
                return records.next().timestamp();
            }
        }
        throw new TimeoutException("the oldest uncommitted record could not be read");
    }

    /** Stops Kafka from deleting, or lets it again. Tells whether anything had to change. */
    boolean hold(boolean hold) throws ExecutionException, InterruptedException {
        Config settings = Topics.describe(admin, kafka.topic());
        List<AlterConfigOp> changes = Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)
                .flatMap(key -> Retention.of(settings.get(key)).change(hold).stream())
                .toList();
        if (!changes.isEmpty()) {
            admin.incrementalAlterConfigs(Map.of(topic, changes)).all().get();
        }
        return !changes.isEmpty();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        consumer.close();
    }
}
