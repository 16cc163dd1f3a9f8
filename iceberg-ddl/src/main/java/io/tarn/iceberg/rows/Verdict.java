package io.tarn.iceberg.rows;

import io.tarn.wire.Batch;
import io.tarn.wire.RecordKey;
import java.util.Optional;

/**
 * What becomes of one Kafka record. A duplicate has neither a batch nor a rejection.
 *
 * @param sender the default tenant and no agent, if the record's key is unreadable
 * @param batch what to store
 */
public record Verdict(RecordKey sender, Optional<Batch> batch, Optional<Rejection> rejection) {
    public boolean isDuplicate() {
        return batch.isEmpty() && rejection.isEmpty();
    }
}
