package io.tarn.iceberg.catalog;

import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.catalog.Namespace;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.exceptions.AlreadyExistsException;
import org.apache.iceberg.exceptions.CommitFailedException;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.jdbc.UncheckedSQLException;

/** An open catalog. It hands out only tables of the version that this program knows. */
public final class Lakehouse implements AutoCloseable {
    private static final Namespace NAMESPACE = Namespace.of(LakeTable.NAMESPACE);

    private final OpenCatalog catalog;

    public Lakehouse(CatalogAccess access) {
        this.catalog = access.open();
    }

    public Table load(LakeTable table) {
        return load(TableDefinitions.of(table));
    }

    public Table load(TableDefinition definition) {
        Table loaded = find(definition)
                .orElseThrow(() -> new SchemaVersionException(
                        "the table " + identifier(definition) + " is missing; run tarn migrate"));
        int version = versionOf(loaded, definition);
        if (version < definition.version()) {
            throw new SchemaVersionException("the table " + identifier(definition) + " has version " + version
                    + ", and this Tarn needs " + definition.version() + "; run tarn migrate");
        }
        List<String> transforms = loaded.spec().fields().stream()
                .map(field -> field.transform().toString())
                .toList();
        String expected = definition.partitioning().name().toLowerCase(Locale.ROOT);
        if (!transforms.equals(List.of(expected))) {
            throw new SchemaVersionException("the table " + identifier(definition) + " is partitioned by " + transforms
                    + ", and Tarn needs it by " + expected + " alone");
        }
        return loaded;
    }

    /** All that the ingest job writes. */
    public Map<LakeTable, Table> loadIngested() {
        Map<LakeTable, Table> tables = new EnumMap<>(LakeTable.class);
        for (LakeTable table : LakeTable.values()) {
            tables.put(table, load(table));
        }
        return tables;
    }

    /** Creates or upgrades every table, and returns a line for each change. If any table is too new, it changes none. */
    public List<String> migrate() {
        return migrate(TableDefinitions.all());
    }

    List<String> migrate(List<TableDefinition> definitions) {
        Map<String, Table> existing = new HashMap<>();
        for (TableDefinition definition : definitions) {
            find(definition).ifPresent(table -> {
                versionOf(table, definition);
                existing.put(definition.name(), table);
            });
        }
        createNamespace();
        List<String> changes = new ArrayList<>();
        for (TableDefinition definition : definitions) {
            Table table = existing.get(definition.name());
            if (table == null) {
                create(definition, changes);
            } else {
                upgrade(table, definition, changes);
            }
        }
        return changes;
    }

    private void createNamespace() {
        try {
            if (!catalog.namespaces().namespaceExists(NAMESPACE)) {
                catalog.namespaces().createNamespace(NAMESPACE);
            }
        } catch (AlreadyExistsException | UncheckedSQLException e) {
            if (!catalog.namespaces().namespaceExists(NAMESPACE)) {
                throw e;
            }
        }
    }

    private void create(TableDefinition definition, List<String> changes) {
        SortOrder.Builder order = SortOrder.builderFor(definition.schema());
        definition.sortColumns().forEach(order::asc);
        try {
            Transaction creation = catalog.tables()
                    .buildTable(identifier(definition), definition.schema())
                    .withSortOrder(order.build())
                    .withProperties(definition.properties())
                    .withProperty(TableDefinition.VERSION_PROPERTY, Integer.toString(definition.version()))
                    .createTransaction();
            // The table starts unpartitioned, which leaves it the landing spec beside its default one.
            creation.updateSpec()
                    .addField(
                            definition.partitioning() == Partitioning.DAY
                                    ? Expressions.day(definition.timeColumn())
                                    : Expressions.month(definition.timeColumn()))
                    .commit();
            creation.commitTransaction();
            changes.add("created " + identifier(definition) + " at version " + definition.version());
        } catch (AlreadyExistsException | CommitFailedException | UncheckedSQLException e) {
            // Another migration may have got there first.
            upgrade(find(definition).orElseThrow(() -> e), definition, changes);
        }
    }

    private static void upgrade(Table table, TableDefinition definition, List<String> changes) {
        for (int version = versionOf(table, definition); version < definition.version(); version++) {
            Transaction step = table.newTransaction();
            definition.upgrades().get(version - 1).accept(step);
            step.updateProperties()
                    .set(TableDefinition.VERSION_PROPERTY, Integer.toString(version + 1))
                    .commit();
            step.commitTransaction();
            changes.add("upgraded " + identifier(definition) + " to version " + (version + 1));
        }
    }

    private Optional<Table> find(TableDefinition definition) {
        try {
            return Optional.of(catalog.tables().loadTable(identifier(definition)));
        } catch (NoSuchTableException e) {
            return Optional.empty();
        }
    }

    private static int versionOf(Table table, TableDefinition definition) {
        String version = table.properties().getOrDefault(TableDefinition.VERSION_PROPERTY, "");
        if (!version.matches("[1-9]\\d{0,8}")) {
            throw new SchemaVersionException("the table " + identifier(definition) + " has no valid "
                    + TableDefinition.VERSION_PROPERTY + ", so it is not Tarn's; rename it, or use another catalog");
        }
        if (Integer.parseInt(version) > definition.version()) {
            throw new SchemaVersionException("the table " + identifier(definition) + " has version " + version
                    + ", newer than this Tarn's " + definition.version() + "; upgrade Tarn");
        }
        return Integer.parseInt(version);
    }

    private static TableIdentifier identifier(TableDefinition definition) {
        return TableIdentifier.of(NAMESPACE, definition.name());
    }

    @Override
    public void close() {
        try {
            catalog.connection().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
