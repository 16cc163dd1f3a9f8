package io.tarn.gateway.tail;

import io.tarn.gateway.eval.QueryException;
import io.tarn.iceberg.rows.Event;
import io.tarn.iceberg.rows.Verdict;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.RecordKey;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Reads one tenant's logs from Kafka, for a stream that resumes further back than the tail reaches. */
final class Replay implements AutoCloseable {
    private final String tenant;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final TailAdmission admission = new TailAdmission(List.of());
    private Iterator<ConsumerRecord<byte[], byte[]>> fetched = Collections.emptyIterator();

    /** A record, with the tenant's lines in it. */
    record Read(RecordPlace place, List<Event> logs) {}

    Replay(Topic topic, String tenant, Map<Integer, Long> offsets) {
        this.tenant = tenant;
        this.consumer = topic.openAt(offsets);
    }

    /** Empty if none came in time. */
    Optional<Read> next(Duration wait) {
        if (!fetched.hasNext()) {
            try {
                fetched = consumer.poll(wait).iterator();
            } catch (KafkaException e) {
                throw new QueryException(
                        QueryException.Kind.UNAVAILABLE, "cannot read Kafka from the cursor: " + e.getMessage(), e);
            }
        }
        if (!fetched.hasNext()) {
            return Optional.empty();
        }
        ConsumerRecord<byte[], byte[]> record = fetched.next();
        RecordPlace place = new RecordPlace(record.partition(), record.offset());
        return Optional.of(new Read(
                place,
                isTenants(record.key())
                        ? admission
                                .judge(place, record.key(), record.value())
                                .flatMap(Verdict::batch)
                                .map(TailEvents::logsOf)
                                .orElse(List.of())
                        : List.of()));
    }

    private boolean isTenants(byte @Nullable [] key) {
        try {
            return RecordKey.decode(key).tenant().equals(tenant);
        } catch (InvalidBatchException e) {
            return false;
        }
    }

    @Override
    public void close() {
        consumer.close();
    }
}
