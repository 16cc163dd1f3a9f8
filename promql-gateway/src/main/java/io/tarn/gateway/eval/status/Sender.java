package io.tarn.gateway.eval.status;

import io.tarn.wire.BatchKey;
import java.util.List;
import java.util.Optional;

/**
 * An agent, a Prometheus or a log shipper, as far back as the gateway has read the topic.
 *
 * @param host empty unless its batches have that label as a whole
 * @param recent the newest first, and never none
 */
public record Sender(String agentId, String host, Totals totals, List<Upload> recent) {
    /** What the job will do with a record. */
    public enum Outcome {
        STORED,
        REPEAT,
        QUARANTINED
    }

    /** Samples, lines and alerts count only where they are stored. */
    public record Totals(long batches, long bytes, long samples, long logs, long alerts, long repeats, long refused) {
        public Totals plus(Totals other) {
            return new Totals(
                    batches + other.batches,
                    bytes + other.bytes,
                    samples + other.samples,
                    logs + other.logs,
                    alerts + other.alerts,
                    repeats + other.repeats,
                    refused + other.refused);
        }
    }

    /** One Kafka record. It has a key if any of it is stored. */
    public record Upload(long timeMillis, Optional<BatchKey> key, Totals amounts) {
        public Outcome outcome() {
            return amounts.refused > 0 ? Outcome.QUARANTINED : amounts.repeats > 0 ? Outcome.REPEAT : Outcome.STORED;
        }
    }
}
