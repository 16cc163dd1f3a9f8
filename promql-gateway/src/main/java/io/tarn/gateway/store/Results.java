package io.tarn.gateway.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.plan.Coverage;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.tail.TailMark;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What earlier queries got from the tables. The tail sees every new sample, and so tells when an entry is out of date. A
 * change that someone makes through SQL shows only once the entry has aged out.
 */
final class Results {
    private static final Duration MAX_AGE = Duration.ofHours(1);
    private static final int BYTES_PER_ITEM = 100;
    private static final int BYTES_PER_POINT = 9;

    /** @param scan on one window, whose end gives the phase of the steps */
    record ScanKey(String tenant, Scan scan) {
        static ScanKey of(String tenant, Scan scan) {
            long step = scan.ends().step();
            return new ScanKey(
                    tenant, scan.on(new Grid(Math.floorMod(scan.ends().start(), step), step, 1), scan.width()));
        }
    }

    /**
     * @param mark from before the read
     * @param bornNanos when the oldest of its steps was read
     */
    record Steps(Grid ends, ScanResult result, TailMark mark, Coverage coverage, long bornNanos) {}

    /** @param label empty for the names of labels; the search is widened to whole days */
    record LookupKey(String tenant, Optional<String> label, Directory.Search search) {}

    record Texts(List<String> items, TailMark mark) {}

    private record Weighed(Object value, long bytes) {}

    private final Cache<Object, Weighed> entries;
    private final long maxEntryBytes;

    Results(long maxBytes) {
        maxEntryBytes = Math.min(Integer.MAX_VALUE, maxBytes / 8);
        entries = Caffeine.newBuilder()
                .maximumWeight(maxBytes)
                .<Object, Weighed>weigher((key, entry) -> (int) entry.bytes)
                .expireAfterWrite(MAX_AGE)
                .executor(Runnable::run)
                .build();
    }

    Optional<Steps> get(ScanKey key) {
        return Optional.ofNullable(entries.getIfPresent(key))
                .map(entry -> (Steps) entry.value)
                .filter(steps -> System.nanoTime() - steps.bornNanos < MAX_AGE.toNanos());
    }

    Optional<Texts> get(LookupKey key) {
        return Optional.ofNullable(entries.getIfPresent(key)).map(entry -> (Texts) entry.value);
    }

    void put(ScanKey key, Steps steps) {
        put(
                key,
                steps,
                bytesOf(key.scan.matchers())
                        + key.scan
                                .reduction()
                                .map(reduction ->
                                        bytesOfTexts(reduction.grouping().labels()))
                                .orElse(0L)
                        + steps.result.series().stream()
                                .mapToLong(series ->
                                        BYTES_PER_ITEM * (2L + series.labels().size())
                                                + series.labels().characters()
                                                + (long) BYTES_PER_POINT * series.span())
                                .sum());
    }

    void put(LookupKey key, Texts texts) {
        put(
                key,
                texts,
                key.search.selectors().stream().mapToLong(Results::bytesOf).sum()
                        + bytesOfTexts(key.label.stream().toList())
                        + bytesOfTexts(texts.items));
    }

    private static long bytesOfTexts(List<String> texts) {
        return texts.stream()
                .mapToLong(text -> BYTES_PER_ITEM + (long) Character.BYTES * text.length())
                .sum();
    }

    /** A pattern holds its compiled form. */
    private static long bytesOf(List<LabelMatcher> matchers) {
        return matchers.stream()
                .mapToLong(matcher -> BYTES_PER_ITEM * (1L + matcher.value().length())
                        + matcher.name().length())
                .sum();
    }

    private void put(Object key, Object value, long bytes) {
        long all = 10 * BYTES_PER_ITEM + bytes;
        if (all <= maxEntryBytes) {
            entries.put(key, new Weighed(value, all));
        }
    }
}
