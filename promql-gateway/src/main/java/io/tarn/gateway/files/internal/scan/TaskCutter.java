package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/** Cuts a read's series into tasks: enough of them for all cores, and each small enough for memory. */
final class TaskCutter<T> {
    /** By an estimate that takes every value for eight bytes. */
    private static final long MAX_OPEN_PAGE_BYTES = 64 << 20;

    private static final long MAX_COLLECTED_BYTES = 32 << 20;

    /** What one task's results may come to, in samples or points. */
    private static final long MAX_OUTPUT = 1 << 19;

    /** Neighboring tasks both decompress the page between them, so a task should have a few pages of each file. */
    private static final int LEAST_PAGES = 2;

    private static final int USUAL_PAGES = 12;

    /** A raw sample's four fields. */
    private static final int BYTES_PER_SAMPLE = 4 * Long.BYTES;

    private final Task.Shared<T> shared;
    private final int pointsPerResult;

    /** By series, in all tables. */
    private final long[] rows;

    private final long[] bytes;
    private final long rowsPerTask;
    private int from;

    /** For the arguments, see {@link SeriesRead#run} and {@link Task.Shared}. */
    TaskCutter(
            List<TableRead> reads,
            Wanted wanted,
            List<Source> sources,
            int pointsPerResult,
            Supplier<Function<SeriesRows, T>> functions,
            AtomicBoolean abandoned,
            QueryContext context) {
        this.pointsPerResult = pointsPerResult;
        List<long[]> byTable =
                reads.stream().map(read -> new long[wanted.size()]).toList();
        Map<String, Long> pageBytes = new HashMap<>();
        for (Source source : sources) {
            Candidate candidate = source.candidate();
            source.countRows(byTable.get(candidate.table()));
            if (source.isPaged()) {
                pageBytes.merge(candidate.group().file().location(), candidate.pageBytes(), Math::max);
            }
        }
        rows = new long[wanted.size()];
        bytes = new long[wanted.size()];
        long total = 0;
        for (int number = 0; number < wanted.size(); number++) {
            for (int table = 0; table < reads.size(); table++) {
                rows[number] += byTable.get(table)[number];
                bytes[number] += byTable.get(table)[number]
                        * Long.BYTES
                        * reads.get(table).fields().size();
            }
            if (bytes[number] / BYTES_PER_SAMPLE > Math.min(context.settings().maxSamples(), Integer.MAX_VALUE / 8)) {
                throw new ReadRefusedException("one series has more rows than a query may hold (query.max_samples)");
            }
            total += rows[number];
        }
        long usualRows = Math.max(USUAL_PAGES, (long) LEAST_PAGES * pageBytes.size()) * Candidate.PAGE_ROWS;
        long rounds = total / usualRows / FileStore.CORES + 1;
        rowsPerTask = Math.max((long) LEAST_PAGES * Candidate.PAGE_ROWS, total / (rounds * FileStore.CORES) + 1);
        boolean keepsPagesOpen =
                pageBytes.values().stream().mapToLong(Long::longValue).sum() <= MAX_OPEN_PAGE_BYTES;
        shared = new Task.Shared<>(reads, wanted, byTable, sources, keepsPagesOpen, functions, abandoned, context);
    }

    boolean hasNext() {
        return from < rows.length;
    }

    Task<T> next() {
        int byOutput = pointsPerResult == SeriesRead.AS_LARGE_AS_THE_ROWS
                ? endAt(rows, MAX_OUTPUT)
                : from + (int) (MAX_OUTPUT / Math.max(1, pointsPerResult)) + 1;
        int to = Math.min(endAt(rows, rowsPerTask), byOutput);
        Task<T> task = new Task<>(shared, from, to);
        if (!task.streams() && endAt(bytes, MAX_COLLECTED_BYTES) < to) {
            to = endAt(bytes, MAX_COLLECTED_BYTES);
            task = new Task<>(shared, from, to);
        }
        from = to;
        return task;
    }

    /** One past the series with which the sizes of the next task reach a bound, or past the last. */
    private int endAt(long[] sizes, long bound) {
        int to = from;
        for (long sum = 0; to < sizes.length && sum < bound; to++) {
            sum += sizes[to];
        }
        return to;
    }
}
