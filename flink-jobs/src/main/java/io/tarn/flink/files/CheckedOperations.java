package io.tarn.flink.files;

import java.util.function.BiConsumer;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.encryption.EncryptionManager;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.LocationProvider;

/** Lets a check refuse a commit by the very metadata that it replaces, on every attempt. */
public final class CheckedOperations implements TableOperations {
    private final TableOperations delegate;
    private final BiConsumer<TableMetadata, TableMetadata> check;

    /** The check takes the present metadata and the proposed, and throws to refuse. */
    public CheckedOperations(TableOperations delegate, BiConsumer<TableMetadata, TableMetadata> check) {
        this.delegate = delegate;
        this.check = check;
    }

    @Override
    public void commit(TableMetadata base, TableMetadata next) {
        check.accept(base, next);
        delegate.commit(base, next);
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
