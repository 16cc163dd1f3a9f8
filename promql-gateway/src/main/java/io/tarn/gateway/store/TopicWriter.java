package io.tarn.gateway.store;

import static java.util.Objects.requireNonNullElse;

import io.tarn.config.KafkaSettings;
import io.tarn.gateway.eval.QueryException;
import io.tarn.wire.Batch;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.RecordKey;
import io.tarn.wire.frame.Frames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Appends the gateway's own batches to the topic, as ingest does the senders'. It connects once it is needed. */
final class TopicWriter implements AutoCloseable {
    private static final int DELIVERY_MILLIS = 10_000;

    private final KafkaSettings kafka;
    private final Limits limits;
    private @Nullable Producer<byte[], byte[]> producer;
    private boolean closed;

    TopicWriter(KafkaSettings kafka, Limits limits) {
        this.kafka = kafka;
        this.limits = limits;
    }

    /** Returns once every in-sync replica has them. If one is too large, none is sent. */
    void write(String tenant, List<Batch> batches) {
        List<ProducerRecord<byte[], byte[]>> records = batches.stream()
                .map(batch -> new ProducerRecord<>(
                        kafka.topic(), new RecordKey(tenant, batch.key().agentId()).encode(), frameOf(batch)))
                .toList();
        try {
            List<Future<RecordMetadata>> answers = new ArrayList<>();
            for (ProducerRecord<byte[], byte[]> record : records) {
                Future<RecordMetadata> answer = producer().send(record);
                // One that has failed already has waited for Kafka, as each of the rest would.
                if (answer.isDone()) {
                    answer.get();
                }
                answers.add(answer);
            }
            for (Future<RecordMetadata> answer : answers) {
                answer.get(2L * DELIVERY_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (ExecutionException
                | java.util.concurrent.TimeoutException
                | KafkaException
                | IllegalStateException e) {
            throw new QueryException(
                    QueryException.Kind.UNAVAILABLE,
                    "cannot write to the Kafka topic " + kafka.topic() + ": " + requireNonNullElse(e.getCause(), e),
                    e);
        } catch (InterruptedException e) {
            throw QueryException.interrupted(e);
        }
    }

    /** It is read back here, since the job would quarantine what it cannot read. */
    private byte[] frameOf(Batch batch) {
        try {
            byte[] frame = Frames.encode(batch);
            Limit.FRAME_BYTES.check(frame.length, limits);
            Frames.decode(frame, Limits.CEILING);
            return frame;
        } catch (InvalidBatchException e) {
            throw QueryException.execution("the result cannot be stored: " + e.getMessage());
        }
    }

    private synchronized Producer<byte[], byte[]> producer() {
        if (closed) {
            throw QueryException.stopping();
        }
        if (producer == null) {
            Properties properties = kafka.producerProperties(limits, Duration.ofMillis(DELIVERY_MILLIS));
            properties.putIfAbsent(ProducerConfig.BUFFER_MEMORY_CONFIG, 2L * limits.frameBytes() + (8 << 20));
            producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
        }
        return producer;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (producer != null) {
            producer.close(Duration.ofSeconds(2));
        }
    }
}
