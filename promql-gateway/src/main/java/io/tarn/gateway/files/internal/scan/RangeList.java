package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.table.SeriesIds;
import java.util.Arrays;

/** Collects one tenant's runs of rows in the order of their file, and then lays them out by series. */
final class RangeList {
    private final SeriesIds ids = new SeriesIds();
    private int[] series = new int[8];
    private int[] starts = new int[8];
    private int[] ends = new int[8];
    private int size;
    private int rows;

    /** Returns false where the run goes back to a series that another has followed. */
    boolean add(KeyRuns run) {
        int number = ids.add(run.high(), run.low());
        boolean follows = size == 0 || number >= series[size - 1];
        rows += run.end() - run.start();
        if (size > 0 && series[size - 1] == number && ends[size - 1] == run.start()) {
            ends[size - 1] = run.end();
            return true;
        }
        if (size == series.length) {
            series = Arrays.copyOf(series, 2 * size);
            starts = Arrays.copyOf(starts, 2 * size);
            ends = Arrays.copyOf(ends, 2 * size);
        }
        series[size] = number;
        starts[size] = run.start();
        ends[size++] = run.end();
        return follows;
    }

    int rows() {
        return rows;
    }

    /** The rows where they lie. Each series' runs must have come one after the other. */
    SeriesRanges.OfTenant inPlace() {
        int[] firstRange = new int[ids.size() + 1];
        for (int i = 0; i < size; i++) {
            firstRange[series[i] + 1] = i + 1;
        }
        return new SeriesRanges.OfTenant(ids, firstRange, Arrays.copyOf(starts, size), Arrays.copyOf(ends, size));
    }

    /**
     * The rows as they lie in a copy that has each series' rows together.
     *
     * @param first where this tenant's begin in the copy
     * @param places is told of each run, in the order of the file
     */
    SeriesRanges.OfTenant inCopy(int first, Places places) {
        int[] next = new int[ids.size() + 1];
        for (int i = 0; i < size; i++) {
            next[series[i] + 1] += ends[i] - starts[i];
        }
        next[0] = first;
        for (int number = 0; number < ids.size(); number++) {
            next[number + 1] += next[number];
        }
        int[] firstRange = new int[next.length];
        Arrays.setAll(firstRange, number -> number);
        SeriesRanges.OfTenant copied = new SeriesRanges.OfTenant(
                ids, firstRange, Arrays.copyOf(next, ids.size()), Arrays.copyOfRange(next, 1, next.length));
        for (int i = 0; i < size; i++) {
            places.add(starts[i], ends[i], next[series[i]]);
            next[series[i]] += ends[i] - starts[i];
        }
        return copied;
    }

    /** Takes the place in a copy of the rows {@code [start, end)} of a file. */
    interface Places {
        void add(int start, int end, int place);
    }
}
