package io.tarn.importer.read;

import io.tarn.formats.logs.JsonRecords;
import io.tarn.formats.logs.ParsedLine;
import io.tarn.importer.values.Cells;
import io.tarn.importer.values.TimeReader;
import java.io.IOException;
import java.text.ParseException;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads logs with a JSON object on each line. */
final class JsonLogs {
    private final Pass pass;
    private final TimeReader times;

    JsonLogs(Pass pass, TimeReader times) {
        this.pass = pass;
        this.times = times;
    }

    void read() throws IOException {
        pass.forEachLine(this::readLine);
    }

    private void readLine(String line) throws IOException, ParseException {
        String record = Cells.strip(line);
        if (record.isEmpty()) {
            return;
        }
        TimeField field = new TimeField();
        ParsedLine parsed = JsonRecords.parse(record, field::offer);
        if (field.fault != null) {
            throw field.fault;
        }
        if (parsed.timeNanos().isEmpty()) {
            throw new ParseException("the line has no field time, ts, timestamp or @timestamp", 0);
        }
        if (field.time.isPresent()) {
            pass.addLog(field.time.get(), parsed);
        }
    }

    /** Keeps the time or the fault, for which the parser's answer has no room. */
    private final class TimeField {
        private Optional<Instant> time = Optional.empty();
        private @Nullable ParseException fault;

        /** A small number may be a duration, so the next field gets its turn. Other text has to be the time. */
        OptionalLong offer(String text) {
            try {
                time = times.read(text, pass.lines().number());
                fault = null;
            } catch (ParseException e) {
                fault = e;
            }
            return fault != null && TimeReader.isCount(text) ? OptionalLong.empty() : OptionalLong.of(0);
        }
    }
}
