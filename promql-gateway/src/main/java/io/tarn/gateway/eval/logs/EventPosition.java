package io.tarn.gateway.eval.logs;

import io.tarn.iceberg.rows.Event;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Hash128;
import java.util.Comparator;

/** An event's place in the one order of all events. It depends on the event alone, so it is the same in the tail and in the tables. */
public record EventPosition(long timeNanos, BatchKey batch, int ordinal, Hash128 content) {
    static final Comparator<EventPosition> OLDEST_FIRST = Comparator.comparingLong(EventPosition::timeNanos)
            .thenComparing(position -> position.batch.agentId())
            .thenComparing(position -> position.batch.bootId())
            .thenComparingLong(position -> position.batch.seqStart())
            .thenComparingLong(position -> position.batch.seqEnd())
            .thenComparingInt(EventPosition::ordinal)
            .thenComparingLong(position -> position.content.high())
            .thenComparingLong(position -> position.content.low());

    public static EventPosition of(Event event) {
        return new EventPosition(event.timeNanos(), event.batch(), event.ordinal(), event.content());
    }
}
