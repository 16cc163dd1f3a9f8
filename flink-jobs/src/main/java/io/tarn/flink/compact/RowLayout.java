package io.tarn.flink.compact;

import io.tarn.iceberg.tables.TableDefinition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.binary.BinaryRowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;
import org.apache.iceberg.Schema;
import org.apache.iceberg.flink.FlinkSchemaUtil;
import org.apache.iceberg.types.Type;

/** A table's rows in Flink's binary form: their day, their order, and their fields. For one thread. */
final class RowLayout {
    private static final int MICROS = 6;
    private static final long MILLIS_PER_DAY = Duration.ofDays(1).toMillis();

    private final Schema schema;
    private final RowType type;
    private final RowDataSerializer serializer;
    private final List<RowData.FieldGetter> getters = new ArrayList<>();
    private final int dayPosition;
    private final boolean dayIsDate;
    private final Comparator<RowData> order;

    RowLayout(Schema schema, TableDefinition definition) {
        this.schema = schema;
        this.type = FlinkSchemaUtil.convert(schema);
        this.serializer = new RowDataSerializer(type);
        for (int i = 0; i < type.getFieldCount(); i++) {
            getters.add(RowData.createFieldGetter(type.getTypeAt(i), i));
        }
        dayPosition = position(definition.dayColumn());
        dayIsDate = schema.findType(definition.dayColumn()).typeId() == Type.TypeID.DATE;
        order = definition.sortColumns().stream()
                .map(this::orderOf)
                .reduce(Comparator.comparingInt(this::day), Comparator::thenComparing);
    }

    private Comparator<RowData> orderOf(String column) {
        int position = position(column);
        return switch (schema.findType(column).typeId()) {
            case STRING -> Comparator.comparing(row -> row.getString(position));
            case LONG -> Comparator.comparingLong(row -> row.getLong(position));
            case TIMESTAMP -> Comparator.comparing(row -> row.getTimestamp(position, MICROS));
            default -> throw new IllegalArgumentException("cannot sort by " + column);
        };
    }

    RowType type() {
        return type;
    }

    int position(String column) {
        return type.getFieldIndex(column);
    }

    /** Since 1970. */
    int day(RowData row) {
        return dayIsDate
                ? row.getInt(dayPosition)
                : (int) Math.floorDiv(row.getTimestamp(dayPosition, MICROS).getMillisecond(), MILLIS_PER_DAY);
    }

    /** By day, and then by the table's sort columns. */
    Comparator<RowData> order() {
        return order;
    }

    /** A copy that shares nothing with the reader's row. */
    BinaryRowData toBinary(RowData row) {
        return serializer.toBinaryRow(row).copy();
    }

    GenericRowData toGeneric(RowData row) {
        GenericRowData fields = new GenericRowData(getters.size());
        for (int i = 0; i < getters.size(); i++) {
            fields.setField(i, row.isNullAt(i) ? null : getters.get(i).getFieldOrNull(row));
        }
        return fields;
    }
}
