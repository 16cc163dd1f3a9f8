package io.tarn.gateway.tail;

import java.util.Map;

/** Where a record is in the topic. */
public record RecordPlace(int partition, long offset) {
    boolean isBelow(Map<Integer, Long> offsets) {
        return offset < offsets.getOrDefault(partition, 0L);
    }
}
