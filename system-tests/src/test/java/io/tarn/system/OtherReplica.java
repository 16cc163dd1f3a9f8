package io.tarn.system;

import io.tarn.config.TarnConfig;
import io.tarn.ingest.kafka.Appender;
import io.tarn.wire.Batch;
import io.tarn.wire.RecordKey;
import io.tarn.wire.frame.Frames;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Writes straight to Kafka, as a replica of ingest that has not heard of a batch would. So only the job can tell a repeat. */
final class OtherReplica implements AutoCloseable {
    private final Appender appender;

    OtherReplica(Stack stack) throws IOException {
        TarnConfig config = stack.config("");
        appender = new Appender(config.kafka(), config.limits());
    }

    void append(String tenant, Batch batch) {
        appender.appendBatch(new RecordKey(tenant, batch.key().agentId()), Frames.encode(batch));
    }

    /** A record that ingest would have refused, from the agent of {@link Tenant#batch}. */
    void appendJunk(String tenant, String text) {
        appender.appendBatch(new RecordKey(tenant, "agent"), text.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() {
        appender.close();
    }
}
