package io.tarn.config;

import java.time.Duration;
import java.util.Map;
import java.util.Properties;

/**
 * The {@code [kafka]} table. Partitions, replication and retention apply when the topics are created.
 *
 * @param properties given to every Kafka client as they are
 */
public record KafkaSettings(
        String bootstrapServers,
        String topic,
        int partitions,
        int replicationFactor,
        Duration retention,
        Map<String, String> properties) {
    static KafkaSettings read(Section section) {
        String topic = section.string("topic").orElse("tarn-batches");
        if (!topic.matches("[A-Za-z0-9._-]{1,200}")) {
            throw section.error("topic", "must be 1 to 200 letters, digits, dots, dashes or underscores");
        }
        return new KafkaSettings(
                section.string("bootstrap_servers").orElse("127.0.0.1:9092"),
                topic,
                section.integer("partitions", 4, 1, 10_000),
                section.integer("replication_factor", 3, 1, Short.MAX_VALUE),
                section.duration("retention", Duration.ofDays(7), Duration.ofHours(1), Duration.ofDays(3650)),
                section.section("properties").passThrough());
    }

    /** The topic in which ingest notes the key and content hash of each batch that it acknowledged. */
    public String receiptsTopic() {
        return topic + "-receipts";
    }

    /** The topic through which {@code tarn maintain} reaches the maintenance job. */
    public String maintenanceTopic() {
        return topic + "-maintenance";
    }

    /** The consumer group whose offsets say how far every table has committed. */
    public String committedGroup() {
        return topic + "-committed";
    }

    /** A fresh, mutable set of the settings that every client needs. */
    public Properties clientProperties() {
        Properties client = new Properties();
        client.setProperty("bootstrap.servers", bootstrapServers);
        properties.forEach(client::setProperty);
        return client;
    }
}
