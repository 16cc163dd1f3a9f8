package io.tarn.iceberg.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.tarn.config.Glob;
import io.tarn.config.RowScope;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** A time for each row of a table: that of the first entry that covers it. The last covers all. */
public record Cutoffs(List<Entry> entries) {
    /** Before any time. */
    public static final long NONE = Long.MIN_VALUE;

    /** The time for some rows. */
    public record Entry(RowScope scope, long millis) {}

    /** The index of the entry that decides. */
    public int indexOf(String tenant, String metric) {
        return IntStream.range(0, entries.size())
                .filter(i -> entries.get(i).scope.covers(tenant, metric))
                .findFirst()
                .orElseThrow();
    }

    public long of(String tenant, String metric) {
        return entries.get(indexOf(tenant, metric)).millis;
    }

    /** The latest that any metric of the tenant may have. */
    long latestOf(String tenant) {
        long latest = NONE;
        for (Entry entry : entries) {
            if (entry.scope.tenant().matches(tenant)) {
                latest = Math.max(latest, entry.millis);
                if (entry.scope.metric().equals(Glob.ANY)) {
                    break;
                }
            }
        }
        return latest;
    }

    /** The latest that any row of a scope may have. */
    long latestOf(RowScope scope) {
        long latest = NONE;
        for (Entry entry : entries) {
            if (entry.scope.mayOverlap(scope)) {
                latest = Math.max(latest, entry.millis);
                if (entry.scope.equals(scope)) {
                    break;
                }
            }
        }
        return latest;
    }

    public long earliest() {
        return entries.stream().mapToLong(Entry::millis).min().orElseThrow();
    }

    public long latest() {
        return entries.stream().mapToLong(Entry::millis).max().orElseThrow();
    }

    public List<RowScope> scopes() {
        return entries.stream().map(Entry::scope).toList();
    }

    /** The same scopes, with the time that the function gives for each index. */
    public Cutoffs withTimes(IntToLongFunction timeOfIndex) {
        return new Cutoffs(IntStream.range(0, entries.size())
                .mapToObj(i -> new Entry(entries.get(i).scope, timeOfIndex.applyAsLong(i)))
                .toList());
    }

    public long time(int index) {
        return entries.get(index).millis;
    }

    /** One word. */
    public String format() {
        return entries.stream()
                .map(entry -> encode(entry.scope.tenant()) + "/" + encode(entry.scope.metric()) + "/" + entry.millis)
                .collect(joining(","));
    }

    /** Throws {@link IllegalArgumentException} for what {@link #format} did not write. */
    public static Cutoffs parse(String word) {
        List<Entry> entries = new ArrayList<>();
        for (String entry : word.split(",", -1)) {
            String[] fields = entry.split("/", -1);
            if (fields.length != 3) {
                throw new IllegalArgumentException(entry);
            }
            entries.add(new Entry(new RowScope(decode(fields[0]), decode(fields[1])), Long.parseLong(fields[2])));
        }
        return new Cutoffs(entries);
    }

    private static String encode(Glob glob) {
        return URLEncoder.encode(glob.pattern(), UTF_8);
    }

    private static Glob decode(String text) {
        return new Glob(URLDecoder.decode(text, UTF_8));
    }
}
