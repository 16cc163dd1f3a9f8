package io.tarn.importer.read;

import io.tarn.formats.exposition.Family;
import io.tarn.formats.logs.ParsedLine;
import io.tarn.importer.text.Lines;
import io.tarn.importer.values.AmbiguityException;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Sample;
import io.tarn.wire.Severity;
import java.io.IOException;
import java.text.ParseException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** One reading of a file. A format's reader takes lines from it, and hands back what they hold or what is wrong. */
final class Pass {
    interface LineReader {
        void read(String line) throws IOException, ParseException;
    }

    private final Lines lines;
    private final ReadOptions options;
    private final Admission admission;
    private final Findings findings;
    private final StaleMarkers samples;
    private final Sink logs;

    Pass(Lines lines, ReadOptions options, Admission admission, Findings findings, StaleMarkers samples, Sink logs) {
        this.lines = lines;
        this.options = options;
        this.admission = admission;
        this.findings = findings;
        this.samples = samples;
        this.logs = logs;
    }

    Lines lines() {
        return lines;
    }

    void forEachLine(LineReader reader) throws IOException {
        while (!hasGivenUp()) {
            try {
                String line = lines.next();
                if (line == null) {
                    return;
                }
                reader.read(line);
            } catch (ParseException e) {
                reject(lines.number(), e);
            }
        }
    }

    /** Whether enough wrong lines are known to tell the user. */
    boolean hasGivenUp() {
        return !options.skipWrongLines() && findings.wrongLines() >= Findings.MAX_LISTED;
    }

    void reject(long line, ParseException fault) throws IOException {
        if (fault instanceof AmbiguityException) {
            throw failure(line, String.valueOf(fault.getMessage()));
        }
        findings.addFault(line, String.valueOf(fault.getMessage()));
    }

    /** For a fault that leaves the rest of the file in doubt. */
    IOException failure(long line, String cause) {
        return new IOException(findings.at(line, cause));
    }

    void remark(long line, String text) {
        findings.remark(line, text);
    }

    void addSample(
            long line,
            String name,
            Labels labels,
            Family family,
            Instant time,
            double value,
            Optional<Exemplar> exemplar)
            throws IOException, ParseException {
        admission.checkSampleTime(time);
        Sample sample = Sample.of(time.toEpochMilli(), value);
        Point point = new Point(line, name, options.labels().withAll(labels), family, sample, exemplar);
        admission.check(point);
        findings.addSample(time);
        samples.add(point);
    }

    void addLog(Instant time, ParsedLine line) throws IOException, ParseException {
        admission.checkLogTime(time);
        // Ingest takes a pushed line's severity and target from these labels, which an agent's lines also have.
        String severity = line.severity().label();
        Labels stream =
                options.labels().withAll(Labels.of("level", severity, "severity", severity, "target", line.target()));
        long nanos = Instant.EPOCH.until(time, ChronoUnit.NANOS);
        LogRecord log = new LogRecord(
                nanos, line.severity(), line.target(), line.message(), withoutRivals(line.attributes()), stream);
        admission.check(log);
        findings.addLog(time);
        logs.add(log);
    }

    /** Ingest would take a second level among the attributes over the stream's. */
    private static Labels withoutRivals(Labels attributes) {
        Labels renamed = attributes;
        for (String name : Severity.FIELD_NAMES) {
            if (Severity.parse(attributes.get(name)).isPresent()) {
                renamed = renamed.without(name).with(name + "_extracted", attributes.get(name));
            }
        }
        return renamed;
    }
}
