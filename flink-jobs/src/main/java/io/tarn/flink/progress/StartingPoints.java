package io.tarn.flink.progress;

import static java.util.Objects.requireNonNull;

import io.tarn.flink.lake.Stamp;
import io.tarn.flink.lake.TablesWentBackException;
import io.tarn.flink.lake.UnsafeStartException;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.derive.DerivedNames;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import io.tarn.iceberg.tables.TableDefinitions;
import io.tarn.iceberg.tables.WatermarkNote;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.IcebergGenerics;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Finds the {@link StartingPoint} from Kafka and the tables alone. */
public final class StartingPoints {
    private StartingPoints() {}

    /**
     * Looks at the topic and the tables as they are now, and takes back watermarks that no longer hold.
     *
     * @param hasState whether the job resumes from saved offsets, rather than from the topic's beginning
     * @param acceptGap whether it may begin although Kafka has deleted records that the tables lack
     */
    public static StartingPoint find(KafkaAccess kafka, CatalogAccess catalog, boolean hasState, boolean acceptGap)
            throws IOException, InterruptedException {
        try (Lakehouse lakehouse = new Lakehouse(catalog);
                Watermarks watermarks = new Watermarks(kafka)) {
            TopicDescription topic = watermarks.describeTopic();
            String topicId = topic.topicId().toString();
            Map<Integer, Long> earliest = watermarks.earliestOffsets(topic);
            // Before the tables, or a job that is running would make it seem that they have gone back.
            Map<Integer, Watermarks.Mark> marks = watermarks.read(topicId);
            Map<LakeTable, Table> tables = lakehouse.loadIngested();
            WatermarkNote now = Watermarks.noteOf(topicId, tables);
            Map<LakeTable, Position> positions = now.tables();

            Map<Integer, Long> committed = new TreeMap<>();
            Optional<WatermarkNote> outdated = marks.values().stream()
                    .map(Watermarks.Mark::note)
                    .filter(note -> !note.stillHolds(now))
                    .findFirst();
            if (outdated.isEmpty()) {
                marks.forEach((partition, mark) -> committed.put(partition, mark.offset()));
            } else {
                // Gateways would take the tables for complete up to the old offsets. The old note stays, as the
                // evidence.
                watermarks.publish(earliest, outdated.get(), DerivedNames.NONE);
                if (hasState) {
                    throw new TablesWentBackException();
                }
            }

            Map<LakeTable, Map<Integer, Long>> firstMissing = new EnumMap<>(LakeTable.class);
            for (Map.Entry<LakeTable, Table> table : tables.entrySet()) {
                firstMissing.put(
                        table.getKey(),
                        table.getKey().hasLineage()
                                ? firstMissing(table.getValue(), topicId, earliest.keySet(), committed)
                                : committed);
            }
            Table samples = requireNonNull(tables.get(LakeTable.SAMPLES));
            Map<Integer, Long> firstUnderived =
                    firstMissing(samples, DerivedNames.topicId(topicId), earliest.keySet(), committed);
            long generation =
                    Stamp.newest(samples).map(stamp -> stamp.generation() + 1).orElse(0L);
            StartingPoint start =
                    new StartingPoint(topicId, positions, committed, firstMissing, firstUnderived, generation);
            if (hasState) {
                return start;
            }
            if (!acceptGap) {
                checkNoGap(kafka.topic(), earliest, start);
            }
            // Nothing before the topic's beginning will ever be committed, so a flush must not wait for it.
            Map<Integer, Long> settled = new TreeMap<>(committed);
            earliest.forEach((partition, offset) -> settled.merge(partition, offset, Math::max));

            return new StartingPoint(topicId, positions, settled, firstMissing, firstUnderived, generation);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                throw new UnsafeStartException("the Kafka topic " + kafka.topic() + " is missing; run tarn migrate");
            }
            throw new IOException("cannot ask Kafka about the topic " + kafka.topic() + ": " + e.getMessage(), e);
        }
    }

    /** A checkpoint cuts each partition at one offset, so a table holds every row up to the highest that it has. */
    static Map<Integer, Long> firstMissing(
            Table table, String topicId, Set<Integer> partitions, Map<Integer, Long> committed) throws IOException {
        Expression beyondCommitted = Expressions.alwaysFalse();
        for (int partition : partitions) {
            beyondCommitted = Expressions.or(
                    beyondCommitted,
                    Expressions.and(
                            Expressions.equal(TableDefinitions.KAFKA_PARTITION, partition),
                            Expressions.greaterThanOrEqual(
                                    TableDefinitions.KAFKA_OFFSET, committed.getOrDefault(partition, 0L))));
        }
        Map<Integer, Long> firstMissing = new TreeMap<>(committed);
        try (CloseableIterable<Record> rows = IcebergGenerics.read(table)
                .where(Expressions.and(Expressions.equal(TableDefinitions.KAFKA_TOPIC_ID, topicId), beyondCommitted))
                .select(
                        TableDefinitions.KAFKA_TOPIC_ID,
                        TableDefinitions.KAFKA_PARTITION,
                        TableDefinitions.KAFKA_OFFSET)
                .reuseContainers()
                .build()) {
            for (Record row : rows) {
                firstMissing.merge(
                        (Integer) row.getField(TableDefinitions.KAFKA_PARTITION),
                        (Long) row.getField(TableDefinitions.KAFKA_OFFSET) + 1,
                        Math::max);
            }
        }
        return firstMissing;
    }

    static void checkNoGap(String topic, Map<Integer, Long> earliest, StartingPoint start) {
        earliest.forEach((partition, first) -> {
            // Without a watermark, the best evidence is the table that got furthest.
            long reached = start.committed()
                    .getOrDefault(
                            partition,
                            start.firstMissing().values().stream()
                                    .mapToLong(offsets -> offsets.getOrDefault(partition, 0L))
                                    .max()
                                    .orElse(0));
            if (reached < first) {
                throw new UnsafeStartException(
                        "Kafka has deleted offsets " + reached + " to " + (first - 1) + " of " + topic + "-" + partition
                                + ", which the tables lack; unless you have a checkpoint from after them, set job.accept_lost_records = true to go on without them");
            }
        });
    }
}
