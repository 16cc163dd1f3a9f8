package io.tarn.flink.lake;

import java.util.Optional;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.encryption.EncryptionManager;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.LocationProvider;

/**
 * Checks each commit against the very metadata that it replaces. The committer's own check comes earlier, so a slow
 * commit from before a restart, or a second job, can slip in behind it.
 */
final class GuardedOperations implements TableOperations {
    private final TableOperations delegate;
    private final String tableName;
    private final long sequenceNumberAtSubmission;

    GuardedOperations(TableOperations delegate, String tableName, long sequenceNumberAtSubmission) {
        this.delegate = delegate;
        this.tableName = tableName;
        this.sequenceNumberAtSubmission = sequenceNumberAtSubmission;
    }

    @Override
    public void commit(TableMetadata base, TableMetadata next) {
        Optional<Stamp> proposed = Optional.ofNullable(next.currentSnapshot()).flatMap(Stamp::of);
        Optional<Stamp> newest =
                Stamp.history(base.currentSnapshot(), base::snapshot).findFirst();
        if (proposed.isPresent() && newest.isPresent()) {
            check(newest.get(), proposed.get());
        }
        delegate.commit(base, next);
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

    @Override
    public TableMetadata current() {
        return delegate.current();
    }

    @Override
    public TableMetadata refresh() {
        return delegate.refresh();
    }

    @Override
    public FileIO io() {
        return delegate.io();
    }

    @Override
    public EncryptionManager encryption() {
        return delegate.encryption();
    }

    @Override
    public String metadataFileLocation(String fileName) {
        return delegate.metadataFileLocation(fileName);
    }

    @Override
    public LocationProvider locationProvider() {
        return delegate.locationProvider();
    }
}
