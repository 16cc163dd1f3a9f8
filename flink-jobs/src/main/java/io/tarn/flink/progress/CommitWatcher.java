package io.tarn.flink.progress;

import static java.util.Objects.requireNonNull;

import io.tarn.flink.lake.Stamp;
import io.tarn.flink.lake.TablesWentBackException;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.derive.DerivedNames;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.WatermarkNote;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * Turns every task's progress into watermarks, and refuses a start that would lose data. It runs as one task. Until it
 * has started no checkpoint can complete, so a refusal comes before any new commit.
 */
public final class CommitWatcher extends AbstractStreamOperator<Void>
        implements OneInputStreamOperator<Progress, Void> {
    private static final long serialVersionUID = 1L;
    private static final int MAX_OPEN_CHECKPOINTS = 16;

    private final KafkaAccess kafka;
    private final CatalogAccess catalog;
    private final StartingPoint start;
    private final DerivedNames derived;
    private final TreeMap<Integer, Long> offsets = new TreeMap<>();
    private final EnumMap<LakeTable, Long> lastWritten = new EnumMap<>(LakeTable.class);
    private final TreeMap<Long, Publisher.Goal> goals = new TreeMap<>();
    private transient @Nullable ListState<byte[]> state;
    private transient @Nullable Lakehouse lakehouse;
    private transient @Nullable Publisher publisher;

    public CommitWatcher(KafkaAccess kafka, CatalogAccess catalog, StartingPoint start, DerivedNames derived) {
        this.derived = derived;
        this.kafka = kafka;
        this.catalog = catalog;
        this.start = start;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        super.initializeState(context);
        offsets.putAll(start.committed());
        state = context.getOperatorStateStore()
                .getListState(
                        new ListStateDescriptor<>("progress", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
        List<WatermarkNote> reached = new ArrayList<>(List.of(start.note()));
        for (byte[] bytes : state.get()) {
            WatcherState saved = WatcherState.deserialize(bytes);
            reached.add(saved.reached());
            // The sinks commit what they restore before the next checkpoint, so these offsets wait for no table.
            saved.offsets().forEach((partition, offset) -> offsets.merge(partition, offset, Math::max));
        }
        String jobId = getContainingTask().getEnvironment().getJobID().toString();
        lakehouse = new Lakehouse(catalog);
        Map<LakeTable, Table> tables = lakehouse.loadIngested();
        for (Table table : tables.values()) {
            Stamp.checkNotBehind(table, jobId, context.getRestoredCheckpointId().orElse(-1));
        }
        // Under high availability, Flink restores state of which the job's main method knows nothing.
        WatermarkNote now = Watermarks.noteOf(start.topicId(), tables);
        if (!reached.stream().allMatch(note -> note.stillHolds(now))) {
            throw new TablesWentBackException();
        }
        publisher = new Publisher(kafka, now, derived, jobId, tables);
    }

    @Override
    public void processElement(StreamRecord<Progress> element) {
        Progress progress = element.getValue();
        for (int partition = 0; partition < progress.nextOffsets().length; partition++) {
            if (progress.nextOffsets()[partition] > 0) {
                offsets.merge(partition, progress.nextOffsets()[partition], Math::max);
            }
        }
        for (String table : progress.writtenTables()) {
            lastWritten.merge(LakeTable.valueOf(table), progress.checkpointId(), Math::max);
        }
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        super.snapshotState(context);
        requireNonNull(state)
                .update(List.of(new WatcherState(requireNonNull(publisher).reached(), offsets).serialize()));
        goals.put(context.getCheckpointId(), new Publisher.Goal(Map.copyOf(offsets), Map.copyOf(lastWritten)));
        if (goals.size() > MAX_OPEN_CHECKPOINTS) {
            goals.pollFirstEntry();
        }
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) throws Exception {
        super.notifyCheckpointComplete(checkpointId);
        Publisher.Goal goal = goals.get(checkpointId);
        goals.headMap(checkpointId, true).clear();
        if (goal != null) {
            requireNonNull(publisher).offer(goal);
        }
    }

    @Override
    public void close() throws Exception {
        if (publisher != null) {
            publisher.close();
        }
        if (lakehouse != null) {
            lakehouse.close();
        }
        super.close();
    }
}
