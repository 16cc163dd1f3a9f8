package io.tarn.iceberg.internal;

import java.util.Arrays;

/** Sorts rows by time, by merging the ascending runs that they are in already. Rows from a few sorted files take a pass or two. */
public final class TimeOrder {
    private TimeOrder() {}

    /** The indexes of the first {@code size} times, in their order. Equal times keep theirs. */
    public static int[] of(long[] times, int size) {
        int[] order = new int[size];
        Arrays.setAll(order, i -> i);
        int[] merged = new int[size];
        while (runEnd(times, order, 0) < size) {
            for (int from = 0; from < size; ) {
                int middle = runEnd(times, order, from);
                int to = runEnd(times, order, middle);
                for (int out = from, left = from, right = middle; out < to; out++) {
                    boolean takesLeft = right == to || (left < middle && times[order[left]] <= times[order[right]]);
                    merged[out] = takesLeft ? order[left++] : order[right++];
                }
                from = to;
            }
            int[] spare = order;
            order = merged;
            merged = spare;
        }
        return order;
    }

    private static int runEnd(long[] times, int[] order, int from) {
        int end = Math.min(from + 1, order.length);
        while (end < order.length && times[order[end - 1]] <= times[order[end]]) {
            end++;
        }
        return end;
    }
}
