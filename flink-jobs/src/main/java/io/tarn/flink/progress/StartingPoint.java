package io.tarn.flink.progress;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import java.io.Serializable;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the tables held when the job was submitted. A job without state reads the topic from its beginning, which
 * rebuilds the dedupe state, and writes to each table only the records that the table lacks.
 *
 * @param committed for each partition, the offset below which every table is complete
 * @param firstMissing the same for each table alone; tables commit separately, so some may be further on
 */
public record StartingPoint(
        String topicId,
        Map<LakeTable, Position> tables,
        Map<Integer, Long> committed,
        Map<LakeTable, Map<Integer, Long>> firstMissing)
        implements Serializable {

    public boolean isMissing(LakeTable table, int partition, long offset) {
        return offset >= firstMissing.getOrDefault(table, Map.of()).getOrDefault(partition, 0L);
    }

    public Position position(LakeTable table) {
        return requireNonNull(tables.get(table));
    }

    /** Names the topic and the tables. State that was saved under another identity does not apply to them. */
    String identity() {
        return topicId
                + Stream.of(LakeTable.values())
                        .map(table -> " " + position(table).uuid())
                        .collect(joining());
    }
}
