package io.tarn.system;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Severity;
import java.util.List;

/** Makes log lines of one host, and reads them from answers. */
final class Logs {
    private Logs() {}

    static List<String> messages(JsonNode page) {
        return page.path("records")
                .valueStream()
                .map(record -> record.path("message").asText())
                .toList();
    }

    static Batch batch(long sequence, List<LogRecord> logs, Alert... alerts) {
        return new Batch(
                new BatchKey("agent", "boot", sequence, sequence),
                Labels.of("host", "web-1"),
                List.of(),
                logs,
                List.of(alerts));
    }

    static LogRecord line(long nanos, String message) {
        return new LogRecord(nanos, Severity.INFO, "app", message, Labels.EMPTY);
    }
}
