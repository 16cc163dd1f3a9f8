package io.tarn.flink.ingest;

import io.tarn.wire.Digest;
import io.tarn.wire.Hash128;
import java.util.SplittableRandom;

/**
 * Remembers which rows of {@code series} and {@code metadata} have been written. It is not part of the state, and may
 * forget: that only repeats a row. It is asked for every series of every record, so a look mostly takes one cache line.
 */
final class DailyRows {
    private static final int LONGS_PER_ROW = 2;
    private static final int MAX_SLOTS = 1 << 22;

    /** How far from its own slot a row may lie. */
    private static final int REACH = 32;

    /** Open addressing. Each row is an id, mixed with its tenant and day; an empty slot is zeros. */
    private long[] slots = new long[LONGS_PER_ROW << 10];

    private final SplittableRandom victims = new SplittableRandom(0);

    /** What tells a tenant's rows from the others'. */
    static Hash128 saltOf(String tenant) {
        return new Digest().add(tenant).finish();
    }

    /** Whether the row is new. */
    boolean add(Hash128 tenantSalt, Hash128 id, int day) {
        return put(id.high() ^ tenantSalt.high(), (id.low() ^ tenantSalt.low()) + day);
    }

    /** At the full size, a row that finds no room takes the place of another. The days that have passed leave so. */
    private boolean put(long high, long low) {
        int mask = slots.length - LONGS_PER_ROW;
        int own = (int) (((high + low) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE);
        for (int i = 0; i < REACH; i++) {
            int at = (own + i * LONGS_PER_ROW) & mask;
            if (slots[at] == 0 && slots[at + 1] == 0) {
                return set(at, high, low);
            }
            if (slots[at] == high && slots[at + 1] == low) {
                return false;
            }
        }
        if (slots.length == LONGS_PER_ROW * MAX_SLOTS) {
            return set((own + victims.nextInt(REACH) * LONGS_PER_ROW) & mask, high, low);
        }
        grow();
        return put(high, low);
    }

    private boolean set(int at, long high, long low) {
        slots[at] = high;
        slots[at + 1] = low;
        return true;
    }

    private void grow() {
        long[] old = slots;
        slots = new long[2 * old.length];
        for (int at = 0; at < old.length; at += LONGS_PER_ROW) {
            if (old[at] != 0 || old[at + 1] != 0) {
                put(old[at], old[at + 1]);
            }
        }
    }
}
