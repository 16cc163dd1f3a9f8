package io.tarn.flink.parquet;

import io.tarn.lakefiles.internal.write.ColumnType;
import io.tarn.lakefiles.internal.write.ValueClasses;
import java.util.Optional;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;

/** Converts between the values in a file and those in Flink's rows. */
final class FlinkValues implements ValueClasses {
    private static final int MICROS_PER_MILLI = 1000;
    private static final int NANOS_PER_MICRO = 1000;

    /** Empty for a nested type, and any other that only Iceberg's own reader and writer know. */
    static Optional<ColumnType> typeOf(Type type) {
        return Optional.ofNullable(
                switch (type.typeId()) {
                    case BOOLEAN -> ColumnType.FLAG;
                    case INTEGER -> ColumnType.INT;
                    case DATE -> ColumnType.DATE;
                    case LONG -> ColumnType.LONG;
                    case TIMESTAMP -> ((Types.TimestampType) type).shouldAdjustToUTC() ? ColumnType.TIME : null;
                    case DOUBLE -> ColumnType.DOUBLE;
                    case STRING -> ColumnType.TEXT;
                    default -> null;
                });
    }

    /** For any type but text. */
    static Object of(ColumnType type, long stored) {
        return switch (type) {
            case FLAG -> stored != 0;
            case INT, DATE -> (int) stored;
            case DOUBLE -> Double.longBitsToDouble(stored);
            case TIME ->
                TimestampData.fromEpochMillis(
                        Math.floorDiv(stored, MICROS_PER_MILLI),
                        Math.floorMod(stored, MICROS_PER_MILLI) * NANOS_PER_MICRO);
            default -> stored;
        };
    }

    @Override
    public byte[] utf8(Object text) {
        return ((StringData) text).toBytes();
    }

    @Override
    public long micros(Object time) {
        TimestampData stamp = (TimestampData) time;
        return stamp.getMillisecond() * MICROS_PER_MILLI + stamp.getNanoOfMillisecond() / NANOS_PER_MICRO;
    }
}
