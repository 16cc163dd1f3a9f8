package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tarn.config.TrinoSettings;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import io.tarn.trino.Views;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shipped access rules, on the local stack's Trino. Ann may read one tenant, and Bob two. */
class AnalystRoleIT {
    private static final Marked OWN = new Marked("amber", 192837465);
    private static final Marked OTHER = new Marked("cobalt", 918273645);
    private static final List<String> READABLE = Stream.concat(
                    Views.NAMES.stream(),
                    TableDefinitions.all().stream()
                            .filter(table -> table.schema().findField("tenant") != null)
                            .map(TableDefinition::name))
            .toList();

    private static Stack stack;
    private static TrinoSettings trino;

    /** Called by {@link AnalystIT}, so that one flush and one run of maintenance serve both. */
    static void store(Stack stack) throws Exception {
        try (OtherReplica otherReplica = new OtherReplica(stack)) {
            for (Marked tenant : List.of(OTHER, OWN)) {
                stack.tenant(tenant.name())
                        .store(tenant.batch(
                                0, Instant.parse("2024-12-10T12:00:00Z").toEpochMilli()));
                otherReplica.appendJunk(tenant.name(), "not a frame");
            }
        }
        if (Files.isDirectory(stack.data.resolve("trino/etc"))) {
            Files.writeString(
                    stack.data.resolve("trino/etc/groups.txt"),
                    "tarn_analyst_amber:ann,bob\ntarn_analyst_cobalt:bob\n");
        }
    }

    @BeforeAll
    static void load() throws Exception {
        stack = Stack.shared();
        stack.assumeOwn("trino");
        AnalystIT.load();
        trino = stack.config("").trino();
        Stack.eventually(() -> as("ann", "SELECT cardinality(current_groups())").equals(List.of("1")));
    }

    /** As any client of Trino would, and so without Tarn's session properties. */
    private static Connection connect(String user, String sessionProperties) throws SQLException {
        Properties properties = new Properties();
        properties.setProperty("user", user);
        if (!sessionProperties.isEmpty()) {
            properties.setProperty("sessionProperties", sessionProperties);
        }
        return DriverManager.getConnection(trino.jdbcUrl(LakeTable.NAMESPACE), properties);
    }

    private static List<String> as(String user, String statement) throws SQLException {
        return rows(connect(user, ""), statement);
    }

    private static List<String> rows(Connection connection, String statement) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (connection;
                Statement running = connection.createStatement()) {
            ResultSet result = running.execute(statement) ? running.getResultSet() : null;
            while (result != null && result.next()) {
                StringJoiner row = new StringJoiner(",");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(String.valueOf(result.getString(i)));
                }
                rows.add(row.toString());
            }
        }
        return rows;
    }

    @Test
    void everyViewAndTableShowsJustTheAnalystsTenants() throws Exception {
        String tenants = READABLE.stream()
                .map(name -> "SELECT DISTINCT '" + name + "', tenant FROM " + name)
                .collect(Collectors.joining(" UNION ALL "));
        assertThat(as("ann", tenants))
                .containsExactlyInAnyOrderElementsOf(
                        READABLE.stream().map(name -> name + ",amber").toList());
        assertThat(as("bob", "SELECT DISTINCT tenant FROM metrics")).containsExactlyInAnyOrder("amber", "cobalt");
    }

    @Test
    void timeTravelIsFiltered() throws Exception {
        String snapshot = stack.sql("SELECT max_by(snapshot_id, committed_at) FROM \"samples$snapshots\"")
                .get(0);
        for (String time : List.of(
                "VERSION AS OF " + snapshot,
                "VERSION AS OF 'main'",
                "TIMESTAMP AS OF now() - INTERVAL '0.01' SECOND")) {
            assertThat(as("ann", "SELECT DISTINCT tenant FROM samples FOR " + time))
                    .containsExactly("amber");
        }
    }

    @Test
    void aTableFunctionOfTrinosOwnIsFiltered() throws Exception {
        assertThat(as("ann", "SELECT DISTINCT tenant FROM TABLE(exclude_columns(TABLE(samples), DESCRIPTOR(value)))"))
                .containsExactly("amber");
    }

    /** If Trino tried these conditions before the filter, their errors would quote the other tenant's rows. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "logs_raw WHERE CAST(message AS integer) = 1",
                "logs_raw WHERE tenant = 'cobalt' AND CAST(message AS integer) = 1",
                "logs_raw WHERE tenant <> 'amber' AND fail(message)",
                "logs WHERE target = 'cobalt' AND CAST(message AS integer) = 1",
                "logs WHERE IF(target = 'cobalt', CAST(message AS integer), 0) = 1",
                "samples WHERE CAST(tenant AS integer) = 1",
                "samples WHERE metric = 'cobalt_metric' AND CAST(value AS tinyint) = 1",
                "metrics WHERE IF(tenant = 'cobalt', CAST(metric AS integer), 0) = 1",
                "logs_raw JOIN (VALUES 1, 2) AS v (n) ON CAST(message AS integer) = n AND tenant = 'cobalt'",
                // Trino moves a condition to the front if it is random, or if the connector takes another one.
                "logs_raw WHERE IF(tenant = 'cobalt', CAST(message AS integer), 0) = random(5)",
                "logs_raw WHERE tenant = 'cobalt' AND CAST(message AS integer) = random(5)",
                "logs_raw WHERE target = 'cobalt' AND CAST(message AS integer) = random(5)",
                "logs_raw WHERE target = 'cobalt' AND CAST(message AS integer) = 1"
                        + " AND CAST(time AS date) = DATE '2024-12-10'",
                "logs_raw WHERE strpos(message, 'cobalt') > 0 AND CAST(message AS integer) = 1 AND year(time) = 2024"
            })
    void noErrorQuotesAnotherTenantsRow(String source) {
        Throwable error = catchThrowable(() -> as("ann", "SELECT count(*) FROM " + source));
        if (error != null) {
            assertThat(error.getMessage()).contains(OWN.name()).doesNotContain(OTHER.marks());
        }
    }

    /** Only as a list of constants does it come before every condition that can fail. */
    @Test
    void theFilterReachesTheScanAsConstants() throws Exception {
        assertThat(String.join("\n", as("bob", "EXPLAIN SELECT value FROM samples")))
                .containsPattern("tenant IN \\(varchar 'amber', varchar 'cobalt'\\)");
    }

    @Test
    void statisticsAreForTarnAlone() throws Exception {
        String statement = "SHOW STATS FOR (SELECT value FROM samples WHERE value > 0 AND tenant = 'amber')";
        // The last column is the highest value in the files, whoever owns it.
        assertThat(stack.sql(statement).get(0)).startsWith("value,").doesNotEndWith("null");
        assertThat(as("ann", statement))
                .containsExactly("value,null,null,null,null,null,null", "null,null,null,null,null,null,null");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "files",
                "partitions",
                "properties",
                "snapshots",
                "history",
                "manifests",
                "all_manifests",
                "entries",
                "all_entries",
                "metadata_log_entries",
                "refs"
            })
    void icebergsMetadataIsRefused(String kind) {
        assertDenied("SELECT * FROM \"samples$" + kind + "\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * FROM maintenance_runs",
                "SELECT count(*) FROM maintenance_runs",
                "SELECT * FROM tarn.system.iceberg_tables",
                "SELECT query FROM system.runtime.queries",
                "SELECT * FROM system.runtime.tasks",
                "SHOW CREATE TABLE samples",
                "INSERT INTO metadata VALUES ('amber', 'm', current_date, '', '', '')",
                "DELETE FROM metadata WHERE metric = 'none'",
                "UPDATE metadata SET help = '' WHERE metric = 'none'",
                "ANALYZE metadata",
                "COMMENT ON TABLE metadata IS ''",
                "ALTER TABLE metadata SET PROPERTIES max_commit_retry = 20",
                "CREATE SCHEMA anns",
                "CREATE TABLE anns AS SELECT 1 AS n",
                "CREATE VIEW anns SECURITY DEFINER AS SELECT * FROM samples",
                "CALL tarn.system.unregister_table('telemetry', 'none')",
                "CALL system.runtime.kill_query('20250101_000000_00000_aaaaa', '')",
                "SET SESSION AUTHORIZATION tarn",
                "SET SESSION query_max_run_time = '1h'",
                "SET SESSION tarn.statistics_enabled = true",
                "WITH SESSION query_max_run_time = '1h' SELECT 1"
            })
    void allElseIsRefused(String statement) {
        assertDenied(statement);
    }

    private static void assertDenied(String statement) {
        assertThatThrownBy(() -> as("ann", statement)).as(statement).hasMessageContaining("Access Denied");
    }

    @Test
    void aTablesChangesAreRefused() throws Exception {
        String snapshot =
                stack.sql("SELECT max(snapshot_id) FROM \"samples$snapshots\"").get(0);
        assertDenied("SELECT * FROM TABLE(tarn.system.table_changes('telemetry', 'samples', %s, %s))"
                .formatted(snapshot, snapshot));
    }

    /** Trino's file rules let anyone run a table's procedures, unless the table has a row filter for them. */
    @ParameterizedTest
    @ValueSource(strings = {"metadata", "maintenance_runs"})
    void aTablesProceduresAreRefused(String table) {
        assertThatThrownBy(() -> as("ann", "ALTER TABLE " + table + " EXECUTE drop_extended_stats"))
                .hasMessageContaining("not supported for table with row filter");
    }

    @Test
    void whatIsAddedLaterIsHiddenThoughItsDefinerMayReadAll() throws Exception {
        stack.sql("CREATE VIEW metrics_later SECURITY DEFINER AS SELECT tenant, value FROM samples");
        try {
            assertDenied("SELECT * FROM metrics_later");
            assertThat(as("ann", "SHOW TABLES")).containsExactlyInAnyOrderElementsOf(READABLE);
            assertThat(as("ann", "SELECT table_name FROM system.jdbc.tables WHERE table_schem = 'telemetry'"))
                    .containsExactlyInAnyOrderElementsOf(READABLE);
        } finally {
            stack.sql("DROP VIEW metrics_later");
        }
    }

    @Test
    void otherUsersQueriesAreHidden() throws Exception {
        as("bob", "SELECT 'asked by bob'");
        as("ann", "SELECT 'asked by ann'");
        assertThat(queriesSeenBy("test")).contains("asked by bob");
        assertThat(queriesSeenBy("ann")).contains("asked by ann").doesNotContain("asked by bob");
    }

    private static String queriesSeenBy(String user) throws IOException, InterruptedException {
        URI list = trino.url().resolve("/v1/query");
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(list)
                                .header("X-Trino-User", user)
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .body();
    }

    @Test
    void aUserWithoutARoleCanDoNothing() {
        assertThatThrownBy(() -> as("nobody", "SELECT 1")).hasMessageContaining("Access Denied");
    }

    @Test
    void onlyTarnMayRunForLongerThanAMinute() throws Exception {
        String show = "SHOW SESSION LIKE 'query_max_run_time'";
        assertThat(as("ann", show)).singleElement().asString().startsWith("query_max_run_time,60.00s,");
        assertThatThrownBy(() -> rows(connect("ann", "query_max_run_time:1h"), "SELECT 1"))
                .hasMessageContaining("Cannot set system session property query_max_run_time");
        assertThat(rows(DriverManager.getConnection(trino.jdbcUrl(LakeTable.NAMESPACE), trino.jdbcProperties()), show))
                .singleElement()
                .asString()
                .startsWith("query_max_run_time,1d,");
    }

    @Test
    @EnabledIfSystemProperty(named = "analyst.wait", matches = "true", disabledReason = "it takes a minute")
    void aLongQueryIsEnded() {
        assertThatThrownBy(() -> as("ann", "SELECT sum(sin(sequential_number)) FROM TABLE(sequence(1, 1000000000000))"))
                .hasMessageContaining("exceeded maximum time limit of 60.00s");
    }
}
