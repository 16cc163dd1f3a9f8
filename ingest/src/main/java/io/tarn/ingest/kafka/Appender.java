package io.tarn.ingest.kafka;

import static java.util.Objects.requireNonNullElse;

import io.tarn.config.KafkaSettings;
import io.tarn.ingest.overload.Reason;
import io.tarn.ingest.overload.Unavailable;
import io.tarn.wire.Limits;
import io.tarn.wire.RecordKey;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Appends records, and returns only once every in-sync replica has them. */
public final class Appender implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Appender.class);

    private static final int DELIVERY_MILLIS = 8000;

    private final KafkaSettings kafka;
    private final Producer<byte[], byte[]> producer;
    private volatile long lastSuccessNanos = System.nanoTime();

    public Appender(KafkaSettings kafka, Limits limits) {
        this.kafka = kafka;
        Properties properties = kafka.producerProperties(limits, Duration.ofMillis(DELIVERY_MILLIS));
        properties.putIfAbsent(ProducerConfig.BUFFER_MEMORY_CONFIG, bufferBytes(limits));
        producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** The most memory that records on their way to Kafka take. */
    public static long bufferBytes(Limits limits) {
        return Math.max(32L << 20, 4L * (limits.frameBytes() + RecordKey.RECORD_OVERHEAD_BYTES));
    }

    /** Since Kafka last took a record, or else since the start. */
    public Duration sinceLastSuccess() {
        return Duration.ofNanos(System.nanoTime() - lastSuccessNanos);
    }

    public void appendBatch(RecordKey key, byte[] frame) {
        append(kafka.topic(), key.encode(), frame);
    }

    void appendReceipt(Receipt receipt) {
        append(kafka.receiptsTopic(), receipt.key(), receipt.value());
    }

    private void append(String topic, byte[] key, byte[] value) {
        try {
            producer.send(new ProducerRecord<>(topic, key, value)).get(2L * DELIVERY_MILLIS, TimeUnit.MILLISECONDS);
            lastSuccessNanos = System.nanoTime();
        } catch (ExecutionException e) {
            throw refusal(requireNonNullElse(e.getCause(), e));
        } catch (KafkaException | TimeoutException e) {
            throw refusal(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw refusal(e);
        }
    }

    /** Even a fault that needs an operator is a 503: the sender then keeps its data until the fault is mended. */
    private static Unavailable refusal(Throwable cause) {
        if (cause instanceof RetriableException || cause instanceof TimeoutException) {
            LOG.warn("Kafka did not take a record; its sender keeps it and will retry: {}", cause.toString());
        } else {
            LOG.error("Kafka refused a record; its sender keeps it, but retries fail until this is mended", cause);
        }
        return new Unavailable(
                Reason.KAFKA, "Kafka cannot take the batch (" + cause.getClass().getSimpleName() + "); send it again");
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }
}
