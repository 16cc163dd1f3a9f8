package io.tarn.iceberg.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tarn.iceberg.tables.FileTimes;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.iceberg.tables.TableDefinition;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.iceberg.ContentFile;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DeleteFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.ManifestContent;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.ManifestReader;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.types.Conversions;
import org.apache.iceberg.types.Types;

/** One table at one moment. Any thread may use it. It caches nothing: each method that throws {@link IOException} reads the bucket. */
public final class TableSnapshot {
    /** The field ids of the two columns of a file of position deletes. */
    public static final int DELETED_FILE_ID = MetadataColumns.DELETE_FILE_PATH.fieldId();

    public static final int DELETED_POSITION_ID = MetadataColumns.DELETE_FILE_POS.fieldId();

    private static final FileTimes ANY_TIME = new FileTimes(Long.MIN_VALUE, Long.MAX_VALUE);

    /** A manifest, with the times that its partitions span. */
    public static final class Manifest {
        private final ManifestFile file;
        private final FileTimes times;

        private Manifest(ManifestFile file, FileTimes times) {
            this.file = file;
            this.times = times;
        }

        public String location() {
            return file.path();
        }

        public FileTimes times() {
            return times;
        }
    }

    private final TableDefinition definition;
    private final TableMetadata metadata;
    private final FileIO files;

    public TableSnapshot(Table table, TableDefinition definition) {
        this.definition = definition;
        this.metadata = ((HasTableOperations) table).operations().current();
        this.files = table.io();
    }

    public String name() {
        return definition.name();
    }

    public BucketReader bucket() {
        return new BucketReader(files);
    }

    /** A map's parts are named like {@code labels.key}. Empty if the table has no such column. */
    public OptionalInt fieldId(String column) {
        Types.NestedField field = metadata.schema().findField(column);
        return field == null ? OptionalInt.empty() : OptionalInt.of(field.fieldId());
    }

    /** The location of the list of manifests, which never changes its content. Empty before the first commit. */
    public Optional<String> manifestList() {
        return Optional.ofNullable(metadata.currentSnapshot()).map(Snapshot::manifestListLocation);
    }

    /** Those with live files, of data or of deletes. The table must have a {@link #manifestList}. */
    public List<Manifest> manifests() throws IOException {
        List<ManifestFile> all;
        try {
            all = metadata.currentSnapshot().allManifests(files);
        } catch (RuntimeException e) {
            throw failure(e);
        }
        return all.stream()
                .filter(manifest -> manifest.hasAddedFiles() || manifest.hasExistingFiles())
                .map(manifest -> new Manifest(manifest, timesOf(manifest)))
                .toList();
    }

    private FileTimes timesOf(ManifestFile manifest) {
        List<PartitionField> fields = metadata.spec(manifest.partitionSpecId()).fields();
        Partitioning partitioning = definition.partitioning();
        if (fields.size() != 1
                || !fields.get(0).transform().toString().equalsIgnoreCase(partitioning.name())
                || !fieldId(definition.timeColumn())
                        .equals(OptionalInt.of(fields.get(0).sourceId()))
                || manifest.partitions() == null) {
            return ANY_TIME;
        }
        ManifestFile.PartitionFieldSummary summary = manifest.partitions().get(0);
        if (summary.lowerBound() == null || summary.upperBound() == null) {
            return ANY_TIME;
        }
        int first = Conversions.fromByteBuffer(Types.IntegerType.get(), summary.lowerBound());
        int last = Conversions.fromByteBuffer(Types.IntegerType.get(), summary.upperBound());
        return new FileTimes(partitioning.startMillis(first), partitioning.endMillis(last) - 1);
    }

    public List<TableFile> files(Manifest manifest) throws IOException {
        List<TableFile> found = new ArrayList<>();
        try (ManifestReader<? extends ContentFile<?>> entries = manifest.file.content() == ManifestContent.DATA
                ? ManifestFiles.read(manifest.file, files, metadata.specsById())
                : ManifestFiles.readDeleteManifest(manifest.file, files, metadata.specsById())) {
            entries.forEach(file -> found.add(describe(file)));
        } catch (RuntimeException e) {
            throw failure(e);
        }
        // Avro takes a file that was cut between two blocks for a whole one.
        Integer added = manifest.file.addedFilesCount();
        Integer existing = manifest.file.existingFilesCount();
        if (added != null && existing != null && found.size() != added + existing) {
            throw new IOException("it lists " + found.size() + " files of " + (added + existing));
        }
        return found;
    }

    private TableFile describe(ContentFile<?> file) {
        PartitionSpec spec = metadata.spec(file.specId());
        byte[] onlyFile = file instanceof DeleteFile deletes && deletes.referencedDataFile() != null
                ? deletes.referencedDataFile().getBytes(UTF_8)
                : null;
        return new TableFile(
                file.location(),
                file.fileSizeInBytes(),
                file.recordCount(),
                requireNonNull(file.dataSequenceNumber()),
                TableFile.Content.valueOf(file.content().name()),
                file.format() == FileFormat.PARQUET && file.keyMetadata() == null,
                Objects.equals(file.sortOrderId(), metadata.defaultSortOrderId()),
                spec.isUnpartitioned() ? "" : spec.specId() + "/" + spec.partitionToPath(file.partition()),
                file instanceof DataFile data ? FileTimes.of(data, metadata.schema(), definition) : ANY_TIME,
                TextBounds.of(file, fieldId("tenant").orElse(-1)),
                TextBounds.of(file, fieldId("metric").orElse(-1)),
                onlyFile == null ? TextBounds.of(file, DELETED_FILE_ID) : new TextBounds(onlyFile, onlyFile));
    }

    private static IOException failure(RuntimeException thrown) {
        if (thrown.getCause() instanceof IOException cause) {
            return cause;
        }
        return thrown instanceof NotFoundException
                ? new FileNotFoundException(thrown.getMessage())
                : new IOException(thrown.getMessage(), thrown);
    }
}
