package io.tarn.flink.ingest;

import io.tarn.wire.Digest;
import io.tarn.wire.Hash128;
import java.util.Arrays;

/**
 * Remembers which rows of {@code series} and {@code metadata} have been written. It is not part of the state, and may
 * forget: that only repeats a row. It is asked for every series of every record, so a look takes one cache line.
 */
final class DailyRows {
    private static final int LONGS_PER_ROW = 2;
    private static final int MAX_SLOTS = 1 << 22;

    /** Open addressing. Each row is an id, mixed with its tenant and day; an empty slot is zeros. */
    private long[] slots = new long[LONGS_PER_ROW << 10];

    private int size;

    /** What tells a tenant's rows from the others'. */
    static Hash128 saltOf(String tenant) {
        return new Digest().add(tenant).finish();
    }

    /** Whether the row is new. */
    boolean add(Hash128 tenantSalt, Hash128 id, int day) {
        if (!put(id.high() ^ tenantSalt.high(), (id.low() ^ tenantSalt.low()) + day)) {
            return false;
        }
        if (++size > slots.length / LONGS_PER_ROW / 4 * 3) {
            makeRoom();
        }
        return true;
    }

    private boolean put(long high, long low) {
        int mask = slots.length - LONGS_PER_ROW;
        for (int at = (int) (((high + low) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & mask;
                ;
                at = (at + LONGS_PER_ROW) & mask) {
            if (slots[at] == 0 && slots[at + 1] == 0) {
                slots[at] = high;
                slots[at + 1] = low;
                return true;
            }
            if (slots[at] == high && slots[at + 1] == low) {
                return false;
            }
        }
    }

    /** At its full size it starts again, which also drops the days that have passed. */
    private void makeRoom() {
        if (slots.length == LONGS_PER_ROW * MAX_SLOTS) {
            Arrays.fill(slots, 0);
            size = 0;
            return;
        }
        long[] old = slots;
        slots = new long[2 * old.length];
        for (int at = 0; at < old.length; at += LONGS_PER_ROW) {
            if (old[at] != 0 || old[at + 1] != 0) {
                put(old[at], old[at + 1]);
            }
        }
    }
}
