package io.tarn.ingest.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tarn.config.ConfigException;
import io.tarn.config.KafkaSettings;
import io.tarn.config.TarnConfig;
import io.tarn.wire.Limits;
import io.tarn.wire.RecordKey;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the topics where they are missing. Existing ones are checked, and left as they are. */
public final class Topics {
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    private Topics() {}

    public static void ensure(TarnConfig config) throws IOException {
        KafkaSettings kafka = config.kafka();
        NewTopic batches = new NewTopic(kafka.topic(), kafka.partitions(), (short) kafka.replicationFactor())
                .configs(settings(kafka, kafka.retention()));
        NewTopic receipts = new NewTopic(kafka.receiptsTopic(), 1, (short) kafka.replicationFactor())
                .configs(settings(kafka, config.job().dedupeHorizon()));
        NewTopic maintenance = new NewTopic(kafka.maintenanceTopic(), 1, (short) kafka.replicationFactor())
                .configs(settings(kafka, Duration.ofDays(1)));
        try (Admin admin = admin(kafka, TIMEOUT)) {
            Set<String> existing = admin.listTopics().names().get();
            for (NewTopic topic : List.of(batches, receipts, maintenance)) {
                if (!existing.contains(topic.name())) {
                    create(admin, topic);
                }
            }
            if (existing.contains(kafka.topic())) {
                checkRecordSize(admin, kafka.topic(), config.limits());
            }
        } catch (ExecutionException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            String reason = cause instanceof TimeoutException ? "it does not answer" : cause.getMessage();
            throw new IOException("cannot create topics in Kafka at " + kafka.bootstrapServers() + ": " + reason, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    static Admin admin(KafkaSettings kafka, Duration timeout) {
        Properties properties = kafka.clientProperties();
        properties.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) timeout.toMillis());
        properties.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) timeout.toMillis());
        return Admin.create(properties);
    }

    static Config describe(Admin admin, String topic) throws ExecutionException, InterruptedException {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return requireNonNull(
                admin.describeConfigs(List.of(resource)).all().get().get(resource));
    }

    private static void create(Admin admin, NewTopic topic) throws ExecutionException, InterruptedException {
        try {
            admin.createTopics(List.of(topic)).all().get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
    }

    /** Otherwise a valid batch would be refused at every retry, and block its sender's queue. */
    private static void checkRecordSize(Admin admin, String topic, Limits limits)
            throws ExecutionException, InterruptedException {
        long allowed = Long.parseLong(
                describe(admin, topic).get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value());
        int needed = limits.frameBytes() + RecordKey.RECORD_OVERHEAD_BYTES;
        if (allowed < needed) {
            throw new ConfigException("the Kafka topic " + topic + " has max.message.bytes = " + allowed
                    + "; raise it to " + needed + ", or lower limits.frame_bytes");
        }
    }

    private static Map<String, String> settings(KafkaSettings kafka, Duration retention) {
        return Map.of(
                TopicConfig.RETENTION_MS_CONFIG, Long.toString(retention.toMillis()),
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                        Integer.toString(Limits.CEILING.frameBytes() + RecordKey.RECORD_OVERHEAD_BYTES),
                TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime",
                TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, Integer.toString(Math.min(2, kafka.replicationFactor())));
    }
}
