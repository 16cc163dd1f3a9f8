package io.tarn.gateway.sql;

import io.tarn.config.QuerySettings;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.plan.Coverage;
import io.tarn.gateway.tail.LakeFacts;
import io.tarn.gateway.tail.RecordPlace;
import io.tarn.iceberg.derive.DerivedNames;
import io.tarn.iceberg.maintenance.RunRequest;
import io.tarn.iceberg.maintenance.TaskReport;
import io.tarn.iceberg.rows.Rejection;
import io.tarn.iceberg.tables.Position;
import io.tarn.iceberg.tables.RunsTable;
import io.tarn.wire.Tenants;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** What the gateway needs to know of the tables for itself, across all tenants. */
public final class LakeProbe implements LakeFacts {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final int MAX_QUARANTINED = 10_000;

    private final Trino trino;
    private final LakeCatalog catalog;
    private final QuerySettings settings;

    public LakeProbe(Trino trino, LakeCatalog catalog, QuerySettings settings) {
        this.catalog = catalog;
        this.trino = trino;
        this.settings = settings;
    }

    /** Empty if Trino and the gateway can both open the tables. */
    public Optional<String> whyUnreadable(Duration timeout) {
        return whyFailing(timeout, context -> {
            new LakeFigures(trino).ping(context);
            catalog.snapshot(context);
        });
    }

    /** Empty if the gateway can. */
    public Optional<String> whyCatalogUnreadable(Duration timeout) {
        return whyFailing(timeout, catalog::snapshot);
    }

    private Optional<String> whyFailing(Duration timeout, Consumer<QueryContext> check) {
        try (QueryContext context = new QueryContext(Tenants.DEFAULT, settings, timeout)) {
            check.accept(context);
            return Optional.empty();
        } catch (QueryException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public Coverage coverage(String topicId, Map<Integer, Long> firstOffsets, long sinceMillis) {
        Sql outside = Sql.of("NOT coalesce({0}, FALSE)", fromOffsets(topicId, firstOffsets));
        // These arrive all the time, and would otherwise keep every metric from being read from the tail.
        Sql isDerived = Sql.of("coalesce(kafka_topic_id = {0}, FALSE)", DerivedNames.topicId(topicId));
        Map<String, Long> newest = new HashMap<>();
        Map<String, Long> newestDerived = new HashMap<>();
        Set<String> derived = new HashSet<>();
        try (QueryContext context = new QueryContext(Tenants.DEFAULT, settings, TIMEOUT)) {
            boolean readsAll = trino.list(
                            Sql.of("SELECT 1 FROM samples WHERE {0} AND NOT {1} LIMIT 1", outside, isDerived),
                            context,
                            row -> true)
                    .isEmpty();
            Sql candidates = readsAll
                    ? Sql.of("TRUE")
                    : TimeRange.after(sinceMillis, Long.MAX_VALUE).onTime();
            trino.run(
                    Sql.of(
                            "SELECT tenant, IF({0}, metric), max({1}) FROM samples WHERE {2} AND {3} GROUP BY 1, 2",
                            isDerived, TimeRange.MILLIS, candidates, outside),
                    context,
                    row -> {
                        String metric = row.getString(2);
                        if (metric != null) {
                            derived.add(metric);
                        }
                        (metric == null ? newest : newestDerived).merge(row.getString(1), row.getLong(3), Math::max);
                    });
            return new Coverage(
                    readsAll ? Long.MIN_VALUE : sinceMillis, newest, DerivedNames.of(derived.stream()), newestDerived);
        }
    }

    @Override
    public List<Quarantined> quarantined(String topicId, Map<Integer, Long> firstOffsets, long sinceMillis) {
        Sql recent = Sql.of(
                "kafka_topic_id = {0} AND {1}",
                topicId, TimeRange.after(sinceMillis, Long.MAX_VALUE).onTime());
        Sql statement = Sql.of(
                """
                SELECT kafka_partition, kafka_offset, tenant, reason, IF(reason = {0}, payload, X'')
                FROM quarantine_raw
                WHERE reason <> {1} AND {2}
                ORDER BY time DESC LIMIT {3}""",
                Rejection.Reason.HISTOGRAM_LAYOUT.label(),
                Rejection.Reason.MALFORMED.label(),
                Sql.or(List.of(fromOffsets(topicId, firstOffsets), recent)),
                MAX_QUARANTINED);
        try (QueryContext context = new QueryContext(Tenants.DEFAULT, settings, TIMEOUT)) {
            return trino.list(
                    statement,
                    context,
                    row -> new Quarantined(
                            new RecordPlace(row.getInt(1), row.getLong(2)),
                            row.getString(3),
                            new Rejection(
                                    row.getString(4).equals(Rejection.Reason.CONFLICT.label())
                                            ? Rejection.Reason.CONFLICT
                                            : Rejection.Reason.HISTOGRAM_LAYOUT,
                                    "",
                                    row.getBytes(5))));
        }
    }

    /** It changes whenever a maintenance run is recorded. */
    public Position runsVersion(QueryContext context) {
        return catalog.runsVersion(context);
    }

    /** Empty until the maintenance run has ended. If two jobs have made it, the reports of both. */
    public List<TaskReport> reportsOf(String runId, QueryContext context) {
        Sql statement = Sql.of(
                "SELECT table_name, task, succeeded, items, detail, millis FROM {0} WHERE run_id = {1} AND {2} ORDER BY 1, 2",
                Sql.name(RunsTable.NAME),
                runId,
                TimeRange.after(RunRequest.earliestRelevantMillis(System.currentTimeMillis()), Long.MAX_VALUE)
                        .onTime());
        return trino.list(
                statement,
                context,
                row -> new TaskReport(
                        row.getString(1),
                        row.getString(2),
                        row.getBoolean(3),
                        row.getLong(4),
                        row.getString(5),
                        row.getLong(6)));
    }

    static Sql fromOffsets(String topicId, Map<Integer, Long> firstOffsets) {
        List<Sql> partitions = new ArrayList<>();
        firstOffsets.forEach((partition, offset) ->
                partitions.add(Sql.of("kafka_partition = {0} AND kafka_offset >= {1}", partition, offset)));
        return Sql.of("kafka_topic_id = {0} AND {1}", topicId, Sql.or(partitions));
    }
}
