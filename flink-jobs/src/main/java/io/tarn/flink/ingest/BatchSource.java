package io.tarn.flink.ingest;

import static java.util.Objects.requireNonNullElse;

import io.tarn.flink.progress.KafkaAccess;
import java.util.Collection;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;

/** Reads the topic of batches. */
final class BatchSource {
    private BatchSource() {}

    static KafkaSource<TopicRecord> create(KafkaAccess kafka) {
        return KafkaSource.<TopicRecord>builder()
                .setProperties(kafka.clientProperties())
                .setProperty(KafkaSourceOptions.COMMIT_OFFSETS_ON_CHECKPOINT.key(), "false")
                .setProperty(KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(), "30000")
                .setProperty(KafkaSourceOptions.REGISTER_KAFKA_CONSUMER_METRICS.key(), "false")
                .setClientIdPrefix("tarn-ingest-job")
                .setTopics(kafka.topic())
                .setStartingOffsets(new EarliestThenStrict())
                .setDeserializer(new Deserializer())
                .build();
    }

    /** Flink's own {@code earliest()} would also skip, without a word, whatever Kafka deleted while the job was down. */
    private static final class EarliestThenStrict implements OffsetsInitializer {
        private static final long serialVersionUID = 1L;

        @Override
        public Map<TopicPartition, Long> getPartitionOffsets(
                Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
            return retriever.beginningOffsets(partitions);
        }

        @Override
        @SuppressWarnings("deprecation")
        public OffsetResetStrategy getAutoOffsetResetStrategy() {
            return OffsetResetStrategy.NONE;
        }
    }

    private static final class Deserializer implements KafkaRecordDeserializationSchema<TopicRecord> {
        private static final long serialVersionUID = 1L;
        private static final byte[] NONE = {};

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<TopicRecord> out) {
            out.collect(new TopicRecord(
                    record.partition(),
                    record.offset(),
                    record.timestamp(),
                    requireNonNullElse(record.key(), NONE),
                    requireNonNullElse(record.value(), NONE)));
        }

        @Override
        public TypeInformation<TopicRecord> getProducedType() {
            return TypeInformation.of(TopicRecord.class);
        }
    }
}
