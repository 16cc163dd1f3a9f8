package io.tarn.flink.compact;

import io.tarn.flink.files.RowLayout;
import io.tarn.iceberg.tables.TableDefinitions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;

/**
 * Thins out the columns that name a row's Kafka record, which in sorted order would cost as much as the sample. A job
 * without state needs only each partition's highest offset, so one row keeps that and the rest get NULL.
 */
final class Lineage {
    private record Partition(String topicId, int number) {}

    private final int topicId;
    private final int partition;
    private final int offset;
    private final Map<Partition, Long> highest = new HashMap<>();

    Lineage(RowLayout layout) {
        topicId = layout.position(TableDefinitions.KAFKA_TOPIC_ID);
        partition = layout.position(TableDefinitions.KAFKA_PARTITION);
        offset = layout.position(TableDefinitions.KAFKA_OFFSET);
    }

    /** Every row passes through here before any is stripped. */
    void note(RowData row) {
        if (isOn(row)) {
            highest.merge(partitionOf(row), row.getLong(offset), Math::max);
        }
    }

    /** Clears the row's lineage, and returns it if this is the one row that must keep it. */
    Optional<List<Object>> strip(GenericRowData row) {
        boolean marks = isOn(row) && highest.remove(partitionOf(row), row.getLong(offset));
        Optional<List<Object>> mark = marks
                ? Optional.of(List.of(row.getString(topicId), row.getInt(partition), row.getLong(offset)))
                : Optional.empty();
        row.setField(topicId, null);
        row.setField(partition, null);
        row.setField(offset, null);
        return mark;
    }

    void restore(GenericRowData row, List<Object> mark) {
        row.setField(topicId, mark.get(0));
        row.setField(partition, mark.get(1));
        row.setField(offset, mark.get(2));
    }

    private boolean isOn(RowData row) {
        return !row.isNullAt(topicId) && !row.isNullAt(partition) && !row.isNullAt(offset);
    }

    private Partition partitionOf(RowData row) {
        return new Partition(row.getString(topicId).toString(), row.getInt(partition));
    }
}
