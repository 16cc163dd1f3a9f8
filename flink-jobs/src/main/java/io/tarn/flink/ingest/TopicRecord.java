package io.tarn.flink.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

/** A Kafka record as it is. A missing key or value is empty. */
@SuppressWarnings("ArrayRecordComponent")
public record TopicRecord(int partition, long offset, long timeMillis, byte[] key, byte[] value) {
    /** One sender's records meet in one task, whatever partitions they came through. */
    String sender() {
        return new String(key, UTF_8);
    }
}
