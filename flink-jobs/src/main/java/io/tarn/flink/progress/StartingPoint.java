package io.tarn.flink.progress;

import static java.util.Objects.requireNonNull;

import io.tarn.iceberg.derive.DerivedNames;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import io.tarn.iceberg.tables.WatermarkNote;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;

/**
 * What the tables held when the job was submitted. A job without state reads the topic from its beginning, which
 * rebuilds the dedupe state, and writes to each table only the records that the table lacks.
 *
 * @param committed for each partition, the offset below which every table is complete
 * @param firstMissing the same for each table alone; tables commit separately, so some may be further on
 * @param firstUnderived the same for the samples that are derived from log records
 * @param generation how many earlier submissions have written samples
 */
public record StartingPoint(
        String topicId,
        Map<LakeTable, Position> tables,
        Map<Integer, Long> committed,
        Map<LakeTable, Map<Integer, Long>> firstMissing,
        Map<Integer, Long> firstUnderived,
        long generation)
        implements Serializable {

    /** The same start, for the rows of derived metrics. All but their samples may be written twice. */
    public StartingPoint ofDerived() {
        Map<LakeTable, Map<Integer, Long>> missing = new EnumMap<>(LakeTable.class);
        for (LakeTable table : LakeTable.values()) {
            missing.put(table, table == LakeTable.SAMPLES ? firstUnderived : committed);
        }
        return new StartingPoint(DerivedNames.topicId(topicId), tables, committed, missing, firstUnderived, generation);
    }

    public boolean isMissing(LakeTable table, int partition, long offset) {
        return offset >= firstMissing.getOrDefault(table, Map.of()).getOrDefault(partition, 0L);
    }

    public Position position(LakeTable table) {
        return requireNonNull(tables.get(table));
    }

    WatermarkNote note() {
        return new WatermarkNote(topicId, tables);
    }
}
