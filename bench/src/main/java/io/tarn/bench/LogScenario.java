package io.tarn.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.bench.data.LogLines;
import io.tarn.bench.servers.TarnStack;
import io.tarn.bench.servers.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A day of logs by Loki push, beside the same text in one file of {@code zstd -3}. */
final class LogScenario {
    static final List<String> PROGRAMS = List.of("zstd", "grep");

    private static final int LINES_PER_REQUEST = 5000;
    private static final int CONNECTIONS = 2;
    private static final int NEWEST = 1000;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Trial trial;
    private final TarnStack tarn;
    private final Path file;
    private final int lines;
    private final long end = Trial.floor(System.currentTimeMillis(), Trial.MINUTE);

    LogScenario(Trial trial, TarnStack tarn, Path file) {
        this.trial = trial;
        this.tarn = tarn;
        this.file = file;
        this.lines = trial.size.logLines();
    }

    void run() throws IOException, InterruptedException {
        trial.add(Row.of("Text of a log line, of " + lines, "bytes", (double) writeFile() / lines));
        long begun = System.nanoTime();
        tarn.take(this::push);
        tarn.settle();
        trial.add(Row.of(
                "Log lines, through to commits and compaction", "lines/s", 1000.0 * lines / Trial.millisSince(begun)));
        check("stored lines", tarn.number("SELECT count(*) FROM logs_raw"), lines);

        Row packed = trial.add(Row.of("zstd -3, for each line", "bytes", (double) Files.size(file) / lines));
        trial.add(Row.of("Stored for each line, beside that", "bytes", (double) tarn.bytesOf("logs_raw") / lines)
                .beside(packed)
                .atMost(1));

        Query all = new Query("/api/v1/logs?limit=" + NEWEST);
        Query newest = all.with("host", LogLines.host(7));
        check("newest lines", answer(newest).path("records").size(), NEWEST);
        Row row = trial.time("The newest " + NEWEST + " lines of one host", newest, List.of(tarn));
        trial.add(row.judged("< 1000 ms", row.tarn().median() < 1000));

        Query rare = all.with("contains", LogLines.RARE_TEXT);
        check("lines with the rare text", answer(rare).path("records").size(), grep());
        tarn.awaitIdle();
        List<Double> times = new ArrayList<>();
        while (times.size() < trial.size.runs()) {
            long start = System.nanoTime();
            grep();
            times.add(Trial.millisSince(start));
        }
        Row piped = trial.add(Row.of("zstdcat | grep, for a rare text", "ms", List.of(Figure.of(times))));
        trial.add(trial.time("The same search, beside that", rare, List.of(tarn))
                .beside(piped)
                .atMost(3));

        Query volume = Query.between("/loki/api/v1/query_range", end - Trial.HOUR, end)
                .with("step", "60")
                .with("query", "sum by (level, detected_level) (count_over_time({job=~\".+\"} | drop __error__ [1m]))");
        trial.add(trial.time("Grafana's log volume for the last hour, all hosts", volume, List.of(tarn)));
    }

    private JsonNode answer(Query query) throws IOException, InterruptedException {
        return JSON.readTree(tarn.get(query.path()));
    }

    private static void check(String what, long found, long wanted) throws IOException {
        if (found != wanted) {
            throw new IOException("Tarn has " + found + " " + what + ", and should have " + wanted);
        }
    }

    private LogLines source() {
        return new LogLines(end - Trial.DAY, end, lines);
    }

    /** Returns the size of the text. */
    private long writeFile() throws IOException, InterruptedException {
        Process zstd = new ProcessBuilder("zstd", "-3", "-q", "-c")
                .redirectOutput(file.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        LogLines source = source();
        long bytes = 0;
        try (OutputStream out = zstd.getOutputStream()) {
            for (int i = 0; i < lines; i++) {
                byte[] text = source.next().text().getBytes(UTF_8);
                out.write(text);
                bytes += text.length;
            }
        }
        if (zstd.waitFor() != 0) {
            throw new IOException("zstd could not write " + file);
        }
        return bytes;
    }

    private void push() throws IOException, InterruptedException {
        LogLines source = source();
        try (Workers senders = new Workers(CONNECTIONS)) {
            for (int sent = 0; sent < lines; sent += LINES_PER_REQUEST) {
                Map<LogLines.Stream, List<List<String>>> streams = new LinkedHashMap<>();
                for (int i = 0; i < Math.min(LINES_PER_REQUEST, lines - sent); i++) {
                    LogLines.Line line = source.next();
                    streams.computeIfAbsent(line.stream(), stream -> new ArrayList<>())
                            .add(List.of(Long.toString(line.nanos()), line.message()));
                }
                byte[] body = JSON.writeValueAsBytes(Map.of(
                        "streams",
                        streams.entrySet().stream()
                                .map(stream -> Map.of("stream", stream.getKey(), "values", stream.getValue()))
                                .toList()));
                senders.start(() -> tarn.push(body));
            }
            senders.await();
        }
    }

    /** How many lines have the rare text. */
    private long grep() throws IOException {
        ProcessBuilder grep = new ProcessBuilder("grep", "-F", LogLines.RARE_TEXT);
        grep.environment().put("LC_ALL", "C");
        try (InputStream found = ProcessBuilder.startPipeline(
                        List.of(new ProcessBuilder("zstd", "-dc", file.toString()), grep))
                .get(1)
                .getInputStream()) {
            return new String(found.readAllBytes(), UTF_8).lines().count();
        }
    }
}
