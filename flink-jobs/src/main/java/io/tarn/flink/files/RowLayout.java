package io.tarn.flink.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.iceberg.tables.Partitioning;
import io.tarn.iceberg.tables.TableDefinition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.data.binary.BinaryRowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;
import org.apache.iceberg.Schema;
import org.apache.iceberg.flink.FlinkSchemaUtil;
import org.apache.iceberg.types.Type;
import org.jspecify.annotations.Nullable;

/** A table's rows in Flink's binary form: their partition, their order, and their fields. For one thread. */
public final class RowLayout {
    private static final int MICROS = 6;

    private final Schema schema;
    private final RowType type;
    private final RowDataSerializer serializer;
    private final List<RowData.FieldGetter> getters = new ArrayList<>();
    private final Partitioning partitioning;
    private final int timePosition;
    private final boolean timeIsDate;
    private final Comparator<RowData> order;

    public RowLayout(Schema schema, TableDefinition definition) {
        this.schema = schema;
        this.type = FlinkSchemaUtil.convert(schema);
        this.serializer = new RowDataSerializer(type);
        for (int i = 0; i < type.getFieldCount(); i++) {
            getters.add(RowData.createFieldGetter(type.getTypeAt(i), i));
        }
        partitioning = definition.partitioning();
        timePosition = position(definition.timeColumn());
        timeIsDate = schema.findType(definition.timeColumn()).typeId() == Type.TypeID.DATE;
        order = definition.sortColumns().stream()
                .map(this::orderOf)
                .reduce(Comparator.comparingInt(this::partition), Comparator::thenComparing);
    }

    private Comparator<RowData> orderOf(String column) {
        int position = position(column);
        return switch (schema.findType(column).typeId()) {
            case STRING -> Comparator.comparing(row -> row.getString(position));
            case LONG -> Comparator.comparingLong(row -> row.getLong(position));
            case DATE -> Comparator.comparingInt(row -> row.getInt(position));
            case TIMESTAMP -> Comparator.comparing(row -> row.getTimestamp(position, MICROS));
            default -> throw new IllegalArgumentException("cannot sort by " + column);
        };
    }

    /** A column of times, with 0 for NULL. */
    public static long millis(RowData row, int position) {
        return row.isNullAt(position) ? 0 : row.getTimestamp(position, MICROS).getMillisecond();
    }

    /** For a column of start times, where 0 is NULL. */
    public static @Nullable TimestampData startTime(long millis) {
        return millis == 0 ? null : TimestampData.fromEpochMillis(millis);
    }

    /** For a column of text. It is encoded here, where Flink's {@code fromString} would leave that to the writer. */
    public static StringData text(String text) {
        return StringData.fromBytes(text.getBytes(UTF_8));
    }

    public RowType type() {
        return type;
    }

    /** -1 if the table has no such column. */
    public int position(String column) {
        return type.getFieldIndex(column);
    }

    public int partition(RowData row) {
        return partitioning.of(
                timeIsDate ? Partitioning.DAY.startMillis(row.getInt(timePosition)) : millis(row, timePosition));
    }

    /** By partition, and then by the table's sort columns. */
    public Comparator<RowData> order() {
        return order;
    }

    /** A copy that shares nothing with the reader's row. */
    public BinaryRowData toBinary(RowData row) {

        return serializer.toBinaryRow(row).copy();
    }

    public GenericRowData toGeneric(RowData row) {
        GenericRowData fields = new GenericRowData(getters.size());
        for (int i = 0; i < getters.size(); i++) {
            fields.setField(i, row.isNullAt(i) ? null : getters.get(i).getFieldOrNull(row));
        }
        return fields;
    }
}
