package io.tarn.console.schema;

import io.tarn.console.formula.Type;
import java.util.Map;

/** A list of the status API, as rows. */
public enum StoragePart {
    SUMMARY(
            "healthy:flag problems:number lag_seconds:number lag_records:number lost_records:number job_state:text duplicate_batches:number last_commit:time unrolled_files:number last_maintenance:time next_maintenance:time failed_tasks:number series:number"),
    FINDINGS("level:text code:text message:text"),
    SERVICES("service:text state:text"),
    TABLES("table:text files:number delete_files:number bytes:number rows:number snapshots:number last_commit:time"),
    ROLLUPS("tier:text sealed_until:time lag_seconds:number"),
    QUARANTINE("reason:text records:number newest:time"),
    FAILURES("table:text task:text detail:text"),
    METRICS("tenant:text metric:text series:number"),
    LABELS("tenant:text label:text values:number");

    private final String columns;

    StoragePart(String columns) {
        this.columns = columns;
    }

    public Map<String, Type> columns() {
        return Source.columnsOf(columns);
    }
}
