package io.tarn.flink.rollup;

import io.tarn.flink.files.Commits;
import io.tarn.flink.files.PartitionWriter;
import io.tarn.flink.files.RowDeleter;
import io.tarn.flink.files.RowLayout;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.state.RollupState;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.table.data.RowData;

/**
 * Writes a tier exactly once. New buckets, the deletion of those that they replace, and the {@link RollupState} go into
 * one commit, which fails if another writer has committed since this one read the table.
 */
final class RollupSink implements Closeable {
    private final TableVersion target;
    private final Commits commits;
    private final RowLayout layout;
    private long revision;
    private PartitionWriter writer;
    private RowDeleter deleter;
    private long added;
    private long replaced;
    private long uncommitted;

    RollupSink(TableVersion target) {
        this.target = target;
        commits = new Commits(target);
        layout = new RowLayout(target.table().schema(), target.definition());
        revision = RollupState.of(target.properties()).revision();
        writer = new PartitionWriter(target.table(), layout);
        deleter = new RowDeleter(target.table());
    }

    /** A region's rows come in order. */
    void write(RowData bucket) {
        writer.accept(bucket);
        added++;
        uncommitted++;
    }

    /** The next row written takes the place of this one. */
    void supersede(StoredFile file, long position) {
        deleter.delete(file, position);
        replaced++;
    }

    void endRegion() {
        writer.close();
    }

    long added() {
        return added;
    }

    long replaced() {
        return replaced;
    }

    long uncommitted() {
        return uncommitted;
    }

    void commit(RollupState state, Map<String, String> otherProperties) throws IOException {
        writer.close();
        Map<String, String> properties = new HashMap<>(otherProperties);
        properties.put(RollupState.PROPERTY, state.withRevision(++revision).format());
        commits.add(writer.files(), deleter.finish(), properties);
        writer = new PartitionWriter(target.table(), layout);
        deleter = new RowDeleter(target.table());
        uncommitted = 0;
    }

    @Override
    public void close() {
        writer.close();
    }
}
