package io.tarn.flink.lake;

import java.util.Optional;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.exceptions.ValidationException;

/**
 * Checks each of the ingest job's commits against the very metadata that it replaces. The committer's own check comes
 * earlier, so a slow commit from before a restart, or a second job, can slip in behind it.
 */
record CommitGuard(String tableName, long sequenceNumberAtSubmission) {
    void check(TableMetadata base, TableMetadata next) {
        Optional<Stamp> proposed = Optional.ofNullable(next.currentSnapshot()).flatMap(Stamp::of);
        Optional<Stamp> newest =
                Stamp.history(base.currentSnapshot(), base::snapshot).findFirst();
        if (proposed.isPresent() && newest.isPresent()) {
            check(newest.get(), proposed.get());
        }
    }

    private void check(Stamp newest, Stamp proposed) {
        if (newest.jobId().equals(proposed.jobId()) && newest.checkpointId() >= proposed.checkpointId()) {
            throw new ValidationException(
                    "checkpoint %d is already in %s; no data is at risk, and the restart will skip it",
                    proposed.checkpointId(), tableName);
        }
        if (newest.sequenceNumber() > sequenceNumberAtSubmission
                && !newest.submission().equals(proposed.submission())) {
            throw new UnsafeStartException("job " + newest.jobId() + " has written to " + tableName
                    + " since this job was submitted; stop every ingest job, then submit one, without state");
        }
    }
}
