package io.tarn.importer.send;

import io.tarn.wire.Batch;
import io.tarn.wire.LogRecord;
import java.io.IOException;
import java.util.List;

/** Where full uploads go. Each call returns once its data is acknowledged. */
public interface Uploads {
    /** For a dry run. */
    Uploads NOWHERE = new Uploads() {
        @Override
        public void send(Batch batch) {}

        @Override
        public void push(List<LogRecord> logs) {}
    };

    void send(Batch batch) throws IOException;

    void push(List<LogRecord> logs) throws IOException;
}
