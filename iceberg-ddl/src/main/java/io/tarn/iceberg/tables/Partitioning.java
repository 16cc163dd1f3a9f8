package io.tarn.iceberg.tables;

import io.tarn.config.Tier;
import java.time.LocalDate;

/** The span of UTC time that one partition holds. Partitions are numbered from 1970, as Iceberg does. */
public enum Partitioning {
    DAY,
    MONTH;

    private static final LocalDate EPOCH = LocalDate.EPOCH;

    public int of(long millis) {
        long day = Math.floorDiv(millis, Tier.DAY.millis());
        if (this == DAY) {
            return Math.toIntExact(day);
        }
        LocalDate date = LocalDate.ofEpochDay(day);
        return (date.getYear() - EPOCH.getYear()) * 12 + date.getMonthValue() - 1;
    }

    public long startMillis(int partition) {
        return (this == DAY ? partition : EPOCH.plusMonths(partition).toEpochDay()) * Tier.DAY.millis();
    }

    /** The start of the next. */
    public long endMillis(int partition) {
        return startMillis(partition + 1);
    }
}
