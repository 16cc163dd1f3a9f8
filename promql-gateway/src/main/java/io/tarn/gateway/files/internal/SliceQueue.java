package io.tarn.gateway.files.internal;

import java.util.Arrays;

/**
 * The slices of time in a sliding window, with their merge at hand. It works as two stacks: each of the older slices is kept
 * merged with the older ones that follow it, and the newer ones are also kept as one merge. So a slice is merged a few times
 * in all, however many windows hold it.
 */
final class SliceQueue {
    private final Tally allNewer = new Tally();
    private Tally[] slices = Tally.array(16);
    private long[] ends = new long[slices.length];

    /** The older slices are {@code [first, firstNewer)}, and the newer {@code [firstNewer, size)}. */
    private int first;

    private int firstNewer;
    private int size;

    void clear() {
        first = firstNewer = size = 0;
        allNewer.clear();
    }

    /** An empty slice for the caller to fill, and then to {@link #add}. */
    Tally next() {
        if (size == slices.length) {
            slices = Arrays.copyOf(slices, 2 * size);
            System.arraycopy(Tally.array(size), 0, slices, size, size);
            ends = Arrays.copyOf(ends, 2 * size);
        }
        return slices[size].clear();
    }

    /** An empty slice takes no room. */
    void add(long end) {
        if (slices[size].count > 0 || slices[size].endsStale) {
            allNewer.add(slices[size]);
            ends[size++] = end;
        }
    }

    /** Drops the slices that end by a time, and adds the rest to a tally. */
    void mergeAfter(long time, Tally out) {
        while (first < size && ends[first] <= time) {
            first++;
        }
        if (first > firstNewer) {
            // The slices that are left move to the front, so that the arrays stay small.
            for (int i = first; i < size; i++) {
                Tally spare = slices[i - first];
                slices[i - first] = slices[i];
                slices[i] = spare;
                ends[i - first] = ends[i];
            }
            size -= first;
            for (int i = size - 2; i >= 0; i--) {
                slices[i].add(slices[i + 1]);
            }
            first = 0;
            firstNewer = size;
            allNewer.clear();
        }
        if (first < firstNewer) {
            out.add(slices[first]);
        }
        out.add(allNewer);
    }
}
