package io.tarn.flink.compact;

import io.tarn.flink.files.RowLayout;
import io.tarn.iceberg.tables.TableDefinitions;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.jspecify.annotations.Nullable;

/**
 * Thins out the columns that name a row's Kafka record, which in sorted order would cost as much as the sample. A job
 * without state needs only each partition's highest offset, so one row keeps that and the rest get NULL.
 */
final class Lineage {
    private record Partition(String topicId, int number) {}

    /** A copy of a row with its partition's highest offset. */
    record Mark(RowData row) {}

    private final RowLayout layout;
    private final int topicId;
    private final int partition;
    private final int offset;
    private final Map<Partition, Mark> highest = new LinkedHashMap<>();
    private @Nullable RowData newest;

    Lineage(RowLayout layout) {
        this.layout = layout;
        topicId = layout.position(TableDefinitions.KAFKA_TOPIC_ID);
        partition = layout.position(TableDefinitions.KAFKA_PARTITION);
        offset = layout.position(TableDefinitions.KAFKA_OFFSET);
    }

    /** Every row passes through here before any is stripped. */
    void note(RowData row) {
        if (isOn(row) && (newest == null || !isOfRecord(row, newest))) {
            newest = layout.toBinary(row);
            highest.merge(
                    partitionOf(row),
                    new Mark(newest),
                    (known, next) -> next.row.getLong(offset) > known.row.getLong(offset) ? next : known);
        }
    }

    Collection<Mark> marks() {
        return highest.values();
    }

    /** Clears the row's lineage, and returns it if this is the one row that must keep it. */
    Optional<Mark> strip(GenericRowData row) {
        Optional<Mark> mark = Optional.ofNullable(isOn(row) ? highest.get(partitionOf(row)) : null)
                .filter(found -> isOfRecord(row, found.row));
        mark.ifPresent(found -> highest.remove(partitionOf(row)));
        clear(row);
        return mark;
    }

    void clear(GenericRowData row) {
        row.setField(topicId, null);
        row.setField(partition, null);
        row.setField(offset, null);
    }

    void restore(GenericRowData row, Mark mark) {
        row.setField(topicId, mark.row.getString(topicId));
        row.setField(partition, mark.row.getInt(partition));
        row.setField(offset, mark.row.getLong(offset));
    }

    private boolean isOn(RowData row) {
        return !row.isNullAt(topicId) && !row.isNullAt(partition) && !row.isNullAt(offset);
    }

    private boolean isOfRecord(RowData row, RowData other) {
        return row.getLong(offset) == other.getLong(offset)
                && row.getInt(partition) == other.getInt(partition)
                && row.getString(topicId).equals(other.getString(topicId));
    }

    private Partition partitionOf(RowData row) {
        return new Partition(row.getString(topicId).toString(), row.getInt(partition));
    }
}
