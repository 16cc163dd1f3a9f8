package io.tarn.iceberg.tables;

/** The table in which the maintenance job records its runs. It is no tenant's, and the ingest job does not write it. */
public final class RunsTable {
    public static final String NAME = "maintenance_runs";

    private RunsTable() {}
}
