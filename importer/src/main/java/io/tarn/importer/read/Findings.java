package io.tarn.importer.read;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What one reading of a file came upon. */
public final class Findings {
    static final int MAX_LISTED = 10;

    private record Occurrences(long firstLine, long count) {}

    private final String file;
    private final List<String> faults = new ArrayList<>();
    private final Map<String, Occurrences> remarks = new LinkedHashMap<>();
    private long wrongLines;
    private long samples;
    private long logs;
    private Instant oldest = Instant.MAX;
    private Instant newest = Instant.MIN;

    public Findings(String file) {
        this.file = file;
    }

    /** Something that is no error, but that the user should know. The text must be one of a fixed few. */
    public void remark(long line, String text) {
        remarks.merge(text, new Occurrences(line, 1), (old, one) -> new Occurrences(old.firstLine(), old.count() + 1));
    }

    void addFault(long line, String cause) {
        if (wrongLines++ < MAX_LISTED) {
            faults.add(at(line, cause));
        }
    }

    void addSample(Instant time) {
        samples++;
        include(time);
    }

    void addLog(Instant time) {
        logs++;
        include(time);
    }

    String at(long line, String text) {
        return file + ":" + line + ": " + text;
    }

    /** The first few wrong lines. */
    public List<String> faults() {
        return faults;
    }

    public List<String> remarks() {
        List<String> all = new ArrayList<>();
        remarks.forEach((text, seen) ->
                all.add(at(seen.firstLine(), text + (seen.count() > 1 ? " (" + seen.count() + " such lines)" : ""))));
        return all;
    }

    public long wrongLines() {
        return wrongLines;
    }

    /** Stale markers count too. */
    public long samples() {
        return samples;
    }

    public long logs() {
        return logs;
    }

    public boolean isEmpty() {
        return samples + logs == 0;
    }

    public Instant oldest() {
        return oldest;
    }

    public Instant newest() {
        return newest;
    }

    private void include(Instant time) {
        oldest = time.isBefore(oldest) ? time : oldest;
        newest = time.isAfter(newest) ? time : newest;
    }
}
