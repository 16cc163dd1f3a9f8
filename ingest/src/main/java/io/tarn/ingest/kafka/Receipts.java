package io.tarn.ingest.kafka;

import com.github.benmanes.caffeine.cache.Ticker;
import io.tarn.config.KafkaSettings;
import io.tarn.wire.Hash128;
import io.tarn.wire.InvalidBatchException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The content hash of each recently acknowledged batch, by its identity. They live in a topic that every replica reads,
 * so they survive a restart. They only shape the answer: the Flink job decides what is stored.
 */
public final class Receipts implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Receipts.class);
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final int LOCAL_CAPACITY = 50_000;

    /** How a batch compares with those acknowledged before. */
    public enum Verdict {
        NEW,
        DUPLICATE,
        CONFLICT
    }

    /** Throws if it fails. */
    public interface Store {
        /** Tells whether it stored the whole batch, without which there is no receipt. */
        boolean run() throws InvalidBatchException;
    }

    private final Appender appender;
    private final ReceiptCache sharedReceipts;
    private final ReceiptCache localReceipts;
    private final Map<Hash128, CompletableFuture<Void>> inFlight = new ConcurrentHashMap<>();
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Thread follower = new Thread(this::follow, "receipts");
    private volatile boolean closed;

    /** Returns once the newest {@code capacity} receipts are loaded. */
    public Receipts(KafkaSettings kafka, int capacity, Appender appender) {
        this.appender = appender;
        this.sharedReceipts = new ReceiptCache(capacity, kafka.retention(), Ticker.systemTicker());
        this.localReceipts = new ReceiptCache(LOCAL_CAPACITY, kafka.retention(), Ticker.systemTicker());
        Properties properties = kafka.clientProperties();
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 10_000);
        this.consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        load(kafka.receiptsTopic(), capacity);
        follower.setDaemon(true);
        follower.start();
    }

    private void load(String topic, int capacity) {
        List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        consumer.assign(partitions);
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        ends.forEach((partition, end) ->
                consumer.seek(partition, Math.max(starts.getOrDefault(partition, 0L), end - capacity)));
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            consumer.poll(POLL).forEach(this::remember);
        }
    }

    private void follow() {
        try (consumer) {
            while (!closed) {
                try {
                    consumer.poll(POLL).forEach(this::remember);
                } catch (WakeupException e) {
                    return;
                } catch (KafkaException e) {
                    LOG.warn("Cannot read other replicas' receipts; no data is at risk: {}", e.toString());
                    LockSupport.parkNanos(POLL.toNanos());
                }
            }
        }
    }

    private void remember(ConsumerRecord<byte[], byte[]> record) {
        Duration age = Duration.ofMillis(System.currentTimeMillis() - record.timestamp());
        Receipt.read(record.key(), record.value()).ifPresent(receipt -> sharedReceipts.add(receipt, age));
    }

    /**
     * Runs {@code store} unless the identity is known. Equal identities take turns.
     *
     * @param shared whether the receipt is worth a write to Kafka; otherwise only this process has it
     */
    public Verdict storeOnce(Hash128 identity, Hash128 content, boolean shared, Store store)
            throws InvalidBatchException {
        CompletableFuture<Void> turn = new CompletableFuture<>();
        for (var other = inFlight.putIfAbsent(identity, turn);
                other != null;
                other = inFlight.putIfAbsent(identity, turn)) {
            other.join();
        }
        try {
            ReceiptCache cache = shared ? sharedReceipts : localReceipts;
            Optional<Hash128> known = cache.contentOf(identity);
            if (known.isPresent()) {
                return known.get().equals(content) ? Verdict.DUPLICATE : Verdict.CONFLICT;
            }
            // In this order a receipt never stands for a batch that Kafka lacks.
            if (store.run()) {
                Receipt receipt = new Receipt(identity, content);
                if (shared) {
                    appender.appendReceipt(receipt);
                }
                cache.add(receipt, Duration.ZERO);
            }
            return Verdict.NEW;
        } finally {
            inFlight.remove(identity, turn);
            turn.complete(null);
        }
    }

    @Override
    public void close() {
        closed = true;
        consumer.wakeup();
    }
}
