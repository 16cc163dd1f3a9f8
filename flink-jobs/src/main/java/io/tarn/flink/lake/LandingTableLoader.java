package io.tarn.flink.lake;

import static java.util.Objects.requireNonNull;

import io.tarn.flink.files.CheckedOperations;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.flink.TableLoader;
import org.jspecify.annotations.Nullable;

/** Shows a sink its table as unpartitioned, with a {@link CommitGuard} behind it. */
final class LandingTableLoader implements TableLoader {
    private static final long serialVersionUID = 1L;

    private final CatalogAccess access;
    private final LakeTable table;
    private final long sequenceNumberAtSubmission;
    private transient @Nullable Lakehouse lakehouse;

    LandingTableLoader(CatalogAccess access, LakeTable table, long sequenceNumberAtSubmission) {
        this.access = access;
        this.table = table;
        this.sequenceNumberAtSubmission = sequenceNumberAtSubmission;
    }

    @Override
    public void open() {
        if (lakehouse == null) {
            lakehouse = new Lakehouse(access);
        }
    }

    @Override
    public boolean isOpen() {
        return lakehouse != null;
    }

    @Override
    public Table loadTable() {
        open();
        BaseTable loaded = (BaseTable) requireNonNull(lakehouse).load(table);
        return new LandingTable(
                new CheckedOperations(
                        loaded.operations(), new CommitGuard(loaded.name(), sequenceNumberAtSubmission)::check),
                loaded.name());
    }

    @Override
    public TableLoader clone() {
        return new LandingTableLoader(access, table, sequenceNumberAtSubmission);
    }

    @Override
    public void close() {
        if (lakehouse != null) {
            lakehouse.close();
            lakehouse = null;
        }
    }

    private static final class LandingTable extends BaseTable {
        private static final long serialVersionUID = 1L;

        LandingTable(TableOperations operations, String name) {
            super(operations, name, report -> {});
        }

        @Override
        public PartitionSpec spec() {
            return requireNonNull(specs().get(TableDefinition.LANDING_SPEC_ID));
        }
    }
}
