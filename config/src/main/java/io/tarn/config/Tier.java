package io.tarn.config;

/** A width of rollup buckets, finest first. Each is a multiple of the one before, and buckets count from 1970 in UTC. */
public enum Tier {
    MINUTE("1m", 60_000),
    FIVE_MINUTES("5m", 300_000),
    HOUR("1h", 3_600_000),
    DAY("1d", 86_400_000);

    private final String label;
    private final long millis;

    Tier(String label, long millis) {
        this.label = label;
        this.millis = millis;
    }

    public String label() {
        return label;
    }

    public long millis() {
        return millis;
    }

    public String tableName() {
        return "rollup_" + label;
    }

    /** The last edge of a bucket at or before a time. */
    public long floor(long timeMillis) {
        return Math.floorDiv(timeMillis, millis) * millis;
    }

    /** The first edge of a bucket at or after a time. */
    public long ceiling(long timeMillis) {
        return -floor(-timeMillis);
    }

    /** Whether a gauge's buckets hold a quantile sketch. */
    public boolean hasSketches() {
        return millis >= HOUR.millis;
    }
}
