package io.tarn.flink.parquet;

import java.util.Optional;
import org.apache.flink.table.data.TimestampData;
import org.apache.iceberg.types.Type;

/** The types of column that this package knows, and their values as Flink has them. */
enum FlatType {
    FLAG,
    INT,
    LONG,
    TIME,
    DOUBLE,
    TEXT;

    private static final int MICROS_PER_MILLI = 1000;
    private static final int NANOS_PER_MICRO = 1000;

    static Optional<FlatType> of(Type type) {
        return Optional.ofNullable(
                switch (type.typeId()) {
                    case BOOLEAN -> FLAG;
                    case INTEGER, DATE -> INT;
                    case LONG -> LONG;
                    case TIMESTAMP -> TIME;
                    case DOUBLE -> DOUBLE;
                    case STRING -> TEXT;
                    default -> null;
                });
    }

    static long micros(TimestampData time) {
        return time.getMillisecond() * MICROS_PER_MILLI + time.getNanoOfMillisecond() / NANOS_PER_MICRO;
    }

    static TimestampData time(long micros) {
        return TimestampData.fromEpochMillis(
                Math.floorDiv(micros, MICROS_PER_MILLI), Math.floorMod(micros, MICROS_PER_MILLI) * NANOS_PER_MICRO);
    }
}
