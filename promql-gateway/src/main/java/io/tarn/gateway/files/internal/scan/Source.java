package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.gateway.files.internal.table.SeriesIds;
import io.tarn.lakefiles.internal.read.FileBytes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** The rows that one row group has of a read: ranges of rows, ordered by the number of their series. */
final class Source {
    private final Candidate candidate;
    private final Layout layout;
    private int[] series = new int[4];
    private int[] starts = new int[4];
    private int[] ends = new int[4];
    private int size;

    private Source(Candidate candidate, Layout layout) {
        this.candidate = candidate;
        this.layout = layout;
    }

    /** Empty if it has none. */
    static Optional<Source> of(Candidate candidate, Layout layout, String tenant, Wanted wanted) {
        SeriesRanges.OfTenant stored = layout.ranges().of(tenant);
        if (stored == null) {
            return Optional.empty();
        }
        Source source = new Source(candidate, layout.withoutRanges());
        for (long pair : matches(wanted.ids(), stored.ids)) {
            int own = (int) pair;
            for (int range = stored.firstRange[own]; range < stored.firstRange[own + 1]; range++) {
                source.add((int) (pair >>> Integer.SIZE), stored.starts[range], stored.ends[range]);
            }
        }
        return source.size == 0 ? Optional.empty() : Optional.of(source);
    }

    /** In order, each with the wanted number in the high half and the stored one in the low. It looks up the fewer in the more. */
    private static long[] matches(SeriesIds wanted, SeriesIds stored) {
        boolean wantedAreFewer = wanted.size() <= stored.size();
        SeriesIds fewer = wantedAreFewer ? wanted : stored;
        SeriesIds more = wantedAreFewer ? stored : wanted;
        long[] pairs = new long[fewer.size()];
        int count = 0;
        for (long number = 0; number < fewer.size(); number++) {
            long other = more.find(fewer.high((int) number), fewer.low((int) number));
            if (other >= 0) {
                pairs[count++] = wantedAreFewer ? (number << Integer.SIZE) | other : (other << Integer.SIZE) | number;
            }
        }
        Arrays.sort(pairs, 0, count);
        return Arrays.copyOf(pairs, count);
    }

    private void add(int number, int start, int end) {
        int from = layout.skipFront(start, end, candidate.read());
        if (from == end) {
            return;
        }
        if (size == series.length) {
            series = Arrays.copyOf(series, 2 * size);
            starts = Arrays.copyOf(starts, 2 * size);
            ends = Arrays.copyOf(ends, 2 * size);
        }
        series[size] = number;
        starts[size] = from;
        ends[size++] = layout.skipBack(from, end, candidate.read());
    }

    /** For the series whose numbers pass. Empty if it has no rows of them. */
    Optional<Source> only(IntPredicate numbers) {
        Source some = new Source(candidate, layout);
        for (int i = 0; i < size; i++) {
            if (numbers.test(series[i])) {
                some.add(series[i], starts[i], ends[i]);
            }
        }
        return some.size == 0 ? Optional.empty() : Optional.of(some);
    }

    Candidate candidate() {
        return candidate;
    }

    boolean isPaged() {
        return layout.isPaged();
    }

    int ranges() {
        return size;
    }

    /** Adds each series' rows to its count. */
    void countRows(long[] bySeries) {
        for (int i = 0; i < size; i++) {
            bySeries[series[i]] += ends[i] - starts[i];
        }
    }

    /** The part for the series from one number up to, not including, another. Empty if it has no rows of them. */
    Optional<Part> part(int fromSeries, int toSeries) {
        int first = firstRangeOf(fromSeries);
        int end = firstRangeOf(toSeries);
        return first == end ? Optional.empty() : Optional.of(new Part(first, end));
    }

    private int firstRangeOf(int number) {
        int low = 0;
        for (int high = size; low < high; ) {
            int middle = (low + high) >>> 1;
            if (series[middle] < number) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Some of the ranges, which one task reads in order. */
    final class Part {
        private final int end;
        private final Blocks blocks = new Blocks();
        private int next;
        private Values[] columns = {};

        private Part(int first, int end) {
            this.next = first;
            this.end = end;
            for (int from = first, i = first; i < end; i++) {
                if (i + 1 == end || starts[i + 1] != ends[i]) {
                    layout.addBlocks(candidate.paged(), starts[from], ends[i], blocks);
                    from = i + 1;
                }
            }
        }

        Candidate candidate() {
            return candidate;
        }

        Blocks blocks() {
            return blocks;
        }

        /** The number of the series whose rows come next; {@link Integer#MAX_VALUE} after the last. */
        int nextSeries() {
            return next < end ? series[next] : Integer.MAX_VALUE;
        }

        /** Adds the rows of the next series. The bytes are those of {@link #blocks}. After the last it holds no page. */
        void readNext(FileBytes bytes, Rows out) {
            candidate.group().file().decoding(() -> {
                TableRead read = candidate.read();
                columns = columns.length == 0 ? open(read.fields(), bytes) : columns;
                for (int number = series[next]; nextSeries() == number; next++) {
                    out.append(columns, starts[next], ends[next], read.leastMicros(), read.mostMicros());
                }
                columns = next < end ? columns : new Values[0];
                return true;
            });
        }

        private Values[] open(List<Field> fields, FileBytes bytes) {
            Values[] opened = new Values[fields.size()];
            for (int i = 0; i < opened.length; i++) {
                Values known = candidate.known().get(fields.get(i));
                opened[i] = known != null ? known : layout.open(fields.get(i), bytes);
            }
            return opened;
        }
    }
}
