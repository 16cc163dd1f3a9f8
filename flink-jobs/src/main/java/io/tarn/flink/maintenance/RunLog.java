package io.tarn.flink.maintenance;

import static java.util.Objects.requireNonNull;

import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.maintenance.RunRequest;
import io.tarn.iceberg.maintenance.TaskReport;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.GenericFileWriterFactory;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.IcebergGenerics;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.encryption.EncryptedOutputFile;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.DataWriter;
import org.apache.iceberg.io.OutputFileFactory;

/** The table of runs. A run's rows arrive in one commit, when it has ended. */
final class RunLog {
    private final Table table;

    RunLog(Lakehouse lakehouse) {
        this.table = lakehouse.load(TableDefinitions.maintenanceRuns());
    }

    /** Whether a request that is still alive has been served. */
    boolean has(String runId, Instant now) throws IOException {
        long sinceMicros = TimeUnit.MILLISECONDS.toMicros(RunRequest.earliestRelevantMillis(now.toEpochMilli()));
        try (CloseableIterable<Record> rows = IcebergGenerics.read(table)
                .where(Expressions.and(
                        Expressions.equal("run_id", runId), Expressions.greaterThanOrEqual("time", sinceMicros)))
                .select("run_id")
                .build()) {
            return rows.iterator().hasNext();
        }
    }

    void add(RunRequest run, String cause, Instant start, List<TaskReport> reports) throws IOException {
        PartitionSpec landing = requireNonNull(table.specs().get(TableDefinition.LANDING_SPEC_ID));
        EncryptedOutputFile file = OutputFileFactory.builderFor(table, 0, 0)
                .format(FileFormat.PARQUET)
                .build()
                .newOutputFile();
        DataWriter<Record> writer = new GenericFileWriterFactory.Builder(table)
                .dataFileFormat(FileFormat.PARQUET)
                .build()
                .newDataWriter(file, landing, null);
        try (writer) {
            for (TaskReport report : reports) {
                writer.write(GenericRecord.create(table.schema())
                        .copy(Map.of(
                                "time",
                                start.truncatedTo(ChronoUnit.MILLIS).atOffset(ZoneOffset.UTC),
                                "run_id",
                                run.runId(),
                                "cause",
                                cause,
                                "dry_run",
                                run.dryRun(),
                                "table_name",
                                report.table(),
                                "task",
                                report.task(),
                                "succeeded",
                                report.succeeded(),
                                "items",
                                report.items(),
                                "detail",
                                report.detail(),
                                "millis",
                                report.millis())));
            }
        }
        table.newAppend().appendFile(writer.toDataFile()).commit();
    }
}
