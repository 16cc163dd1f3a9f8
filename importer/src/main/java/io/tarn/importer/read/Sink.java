package io.tarn.importer.read;

import io.tarn.wire.LogRecord;
import java.io.IOException;

/** Takes what a file holds, in the file's order. All of it is within the default limits. */
public interface Sink {
    Sink NOWHERE = new Sink() {
        @Override
        public void add(Point point) {}

        @Override
        public void add(LogRecord log) {}
    };

    void add(Point point) throws IOException;

    /** Its stream has at least one label. */
    void add(LogRecord log) throws IOException;
}
