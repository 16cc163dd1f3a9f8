package io.tarn.gateway.files.internal.table;

import java.util.Arrays;

/** Numbers 128-bit series ids from 0, in the order in which they are first added. It is a hash table of primitives. */
public final class SeriesIds {
    private long[] highs = new long[8];
    private long[] lows = new long[8];

    /** One more than a series' number, or 0 where free. */
    private int[] slots = new int[16];

    private int size;

    public int size() {
        return size;
    }

    public long high(int number) {
        return highs[number];
    }

    public long low(int number) {
        return lows[number];
    }

    /** -1 if it was never added. */
    public int find(long high, long low) {
        return slots[slotOf(high, low)] - 1;
    }

    /** Returns its number, new or not. */
    public int add(long high, long low) {
        int slot = slotOf(high, low);
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        highs[size] = high;
        lows[size] = low;
        slots[slot] = ++size;
        if (size == highs.length) {
            highs = Arrays.copyOf(highs, 2 * size);
            lows = Arrays.copyOf(lows, 2 * size);
            slots = new int[4 * size];
            for (int number = 0; number < size; number++) {
                slots[slotOf(highs[number], lows[number])] = number + 1;
            }
        }
        return size - 1;
    }

    private int slotOf(long high, long low) {
        int mask = slots.length - 1;
        int slot = (int) (((high ^ low) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & mask;
        while (slots[slot] != 0 && (highs[slots[slot] - 1] != high || lows[slots[slot] - 1] != low)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    public long heapBytes() {
        return 100 + 24L * highs.length;
    }
}
