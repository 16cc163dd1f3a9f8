package io.tarn.flink.lake;

import io.tarn.iceberg.tables.TableDefinition;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * What Iceberg's Flink committer writes into each of its snapshots.
 *
 * @param submission the run of the job's main method that made the snapshot
 * @param generation how many earlier submissions had written samples
 */
public record Stamp(
        String jobId, long checkpointId, String submission, long generation, long sequenceNumber, long timeMillis) {
    static final String SUBMISSION = "tarn.submission";

    static final String GENERATION = "tarn.generation";
    private static final String JOB_ID = "flink.job-id";

    /** The stamps of the snapshot and its ancestors, newest first. Snapshots made by other engines have none. */
    static Stream<Stamp> history(@Nullable Snapshot newest, LongFunction<@Nullable Snapshot> byId) {
        return Stream.iterate(
                        newest,
                        Objects::nonNull,
                        snapshot -> snapshot.parentId() == null ? null : byId.apply(snapshot.parentId()))
                .flatMap(snapshot -> of(snapshot).stream());
    }

    public static Optional<Stamp> newest(Table table) {
        return history(table.currentSnapshot(), table::snapshot).findFirst();
    }

    /** The newest checkpoint that a job has committed to the table, or -1. */
    public static long newestCheckpoint(Table table, String jobId) {
        return history(table.currentSnapshot(), table::snapshot)
                .filter(stamp -> stamp.jobId.equals(jobId))
                .mapToLong(Stamp::checkpointId)
                .findFirst()
                .orElse(-1);
    }

    /** Iceberg's committer silently skips every checkpoint up to the stamp that it finds for its job id. */
    public static void checkNotBehind(Table table, String jobId, long restoredCheckpointId) {
        long stamp = newestCheckpoint(table, jobId);
        if (stamp > restoredCheckpointId) {
            throw new UnsafeStartException("job id " + jobId + " has already committed checkpoint " + stamp + " to "
                    + table.name() + ", so Iceberg would skip this run's commits; submit the job under a new job id");
        }
    }

    static Optional<Stamp> of(Snapshot snapshot) {
        Map<String, String> summary = snapshot.summary();
        String jobId = summary.get(JOB_ID);
        String checkpointId = summary.get(TableDefinition.CHECKPOINT_PROPERTY);
        return jobId == null || checkpointId == null
                ? Optional.empty()
                : Optional.of(new Stamp(
                        jobId,
                        Long.parseLong(checkpointId),
                        summary.getOrDefault(SUBMISSION, ""),
                        Long.parseLong(summary.getOrDefault(GENERATION, "0")),
                        snapshot.sequenceNumber(),
                        snapshot.timestampMillis()));
    }
}
