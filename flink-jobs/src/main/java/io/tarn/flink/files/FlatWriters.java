package io.tarn.flink.files;

import io.tarn.flink.parquet.FlatWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.deletes.EqualityDeleteWriter;
import org.apache.iceberg.deletes.PositionDeleteWriter;
import org.apache.iceberg.encryption.EncryptedOutputFile;
import org.apache.iceberg.io.DataWriter;
import org.apache.iceberg.io.FileWriterFactory;
import org.apache.iceberg.io.OutputFile;

/** Opens sorted data files for a table without nested columns. */
final class FlatWriters implements FileWriterFactory<RowData> {
    private final Table table;

    FlatWriters(Table table) {
        this.table = table;
    }

    @Override
    public DataWriter<RowData> newDataWriter(EncryptedOutputFile file, PartitionSpec spec, StructLike partition) {
        OutputFile out = file.encryptingOutputFile();
        try {
            return new DataWriter<>(
                    new FlatWriter(table, out),
                    FileFormat.PARQUET,
                    out.location(),
                    spec,
                    partition,
                    file.keyMetadata(),
                    table.sortOrder());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public EqualityDeleteWriter<RowData> newEqualityDeleteWriter(
            EncryptedOutputFile file, PartitionSpec spec, StructLike partition) {
        throw new UnsupportedOperationException("it writes only data");
    }

    @Override
    public PositionDeleteWriter<RowData> newPositionDeleteWriter(
            EncryptedOutputFile file, PartitionSpec spec, StructLike partition) {
        throw new UnsupportedOperationException("it writes only data");
    }
}
