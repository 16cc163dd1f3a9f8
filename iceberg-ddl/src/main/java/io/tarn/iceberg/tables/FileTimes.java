package io.tarn.iceberg.tables;

import io.tarn.config.Tier;
import io.tarn.wire.BatchRules;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.types.Conversions;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/** The earliest and the latest time in a data file, by the bounds that its manifest keeps. */
public record FileTimes(long firstMillis, long lastMillis) {
    /** The file must have been read with its column statistics. Without bounds, it may hold any time. */
    public static FileTimes of(DataFile file, Schema schema, TableDefinition definition) {
        Types.NestedField column = schema.findField(definition.timeColumn());
        return new FileTimes(
                millis(file.lowerBounds(), column).orElse(BatchRules.FIRST_MILLIS - Tier.DAY.millis()),
                millis(file.upperBounds(), column).orElse(BatchRules.LAST_MILLIS));
    }

    private static Optional<Long> millis(@Nullable Map<Integer, ByteBuffer> bounds, Types.NestedField column) {
        return Optional.ofNullable(bounds)
                .map(found -> found.get(column.fieldId()))
                .map(bytes -> {
                    Number bound = Conversions.fromByteBuffer(column.type(), bytes);
                    return column.type().equals(Types.DateType.get())
                            ? Partitioning.DAY.startMillis(bound.intValue())
                            : Math.floorDiv(bound.longValue(), 1000);
                });
    }
}
