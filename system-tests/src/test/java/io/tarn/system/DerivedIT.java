package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.config.Tier;
import io.tarn.gateway.Gateway;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.derive.Grain;
import io.tarn.iceberg.derive.Slots;
import io.tarn.wire.Labels;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds derived metrics and usage equal to plain SQL over the log records. */
class DerivedIT {
    private static final long HOUR = Tier.HOUR.millis();

    /** A window of PromQL includes its end. */
    private static final String EVENTS = """
            WITH events AS (
                SELECT time, coalesce(element_at(attributes, 'owner'), '') AS org, attributes['server'] AS server,
                    element_at(attributes, 'tool') AS tool, attributes['status'] AS status, attributes['model'] AS model,
                    CAST(element_at(attributes, 'duration_ms') AS double) AS duration,
                    CAST(attributes['tokens'] AS bigint) AS tokens, element_at(attributes, 'error') AS error,
                    CAST(to_unixtime(date_trunc('hour', time)) AS bigint) * 1000
                        + IF(nanos = 0 AND time = date_trunc('hour', time), 0, 3600000) AS hour_end
                FROM logs WHERE tenant = 'derived')
            """;

    private static final List<Double> BOUNDS = List.of(0.05, 0.1, 0.35, 0.7, 1.5, 5.0);

    private final long now = System.currentTimeMillis() + 60_000;
    private final long monthStart = Grain.MONTH.floor(now - 3 * HOUR);
    private final long end = Tier.HOUR.ceiling(now) + HOUR;
    private Stack stack;
    private Tenant tenant;

    @Test
    void countsAndUsageEqualTheEventsThroughResendsLateEventsAndKills() throws Exception {
        stack = Stack.shared();
        tenant = stack.tenant("derived");
        Calls calls = new Calls(tenant);
        try (OtherReplica kafka = new OtherReplica(stack)) {
            calls.send(now);
            calls.send(monthStart);
            calls.resend(kafka);
            compareUsageBeforeItsCommit();
            tenant.post("/admin/maintain", "timeout", "4m").data();

            // Late for buckets that are sealed, and for steps that are cached before these are committed.
            calls.send(monthStart);
            calls.send(now);
            calls.resend(kafka);
            compareMetrics("auto");
            compareUsageBeforeItsCommit();

            calls.send(monthStart);
            stack.kill("flink");
            stack.loseFlinkState(true);
            calls.send(now);
            calls.resend(kafka);
            stack.flush();
            compareMetrics("auto");
            aNewGatewayLeavesOnlyDerivedMetricsToTheTables();

            calls.send(monthStart);
            stack.kill("flink");
            calls.resend(kafka);
            calls.send(now);
            stack.flush();
        }
        tenant.post("/admin/maintain", "timeout", "4m").data();
        assertThat(stack.sql(EVENTS + "SELECT count(*) FROM events")).containsExactly("" + 8 * 240);
        compareMetrics("auto", "raw");
        compareQuantiles();
        compareUsage();
        // For this window, any other metric would be read from the tail alone.
        long slotEnd = Slots.endMillis(now * 1_000_000);
        assertThat(tenant.query("sum(increase(calls_total[15s]))", slotEnd, "auto")
                        .value())
                .isEqualTo(tenant.get(
                                "/loki/api/v1/query",
                                "query",
                                "sum(count_over_time({job=\"requests\"}[15s]))",
                                "time",
                                Instant.ofEpochMilli(slotEnd))
                        .value());

        JsonNode exemplar = tenant.get("/api/v1/query_exemplars", "query", "call_seconds_bucket{le='0.35'}")
                .data()
                .at("/0/exemplars/0");
        assertThat(stack.sql(
                        "SELECT DISTINCT CAST(attributes['duration_ms'] AS double) / 1000 FROM logs WHERE tenant = 'derived' AND element_at(attributes, 'trace_id') = '"
                                + exemplar.at("/labels/trace_id").asText() + "'"))
                .containsExactly(exemplar.path("value").asText());
        assertThat(tenant.get("/api/v1/metadata", "metric", "call_seconds")
                        .data()
                        .at("/call_seconds/0/type")
                        .asText())
                .isEqualTo("histogram");
    }

    /** It reads no record, and the tenant has no other samples. They lie ahead, and so after the gateway's start. */
    private void aNewGatewayLeavesOnlyDerivedMetricsToTheTables() throws Exception {
        Tenant fresh = stack.tenant("derived-lately");
        new Calls(fresh).send(now + HOUR / 12);
        stack.flush();
        long time = Slots.endMillis((now + HOUR / 12) * 1_000_000);
        try (Gateway gateway = stack.gateway("tail.window = '0s'")) {
            String calls = "sum(increase(calls_total[15s]))";
            QueryTimes times = new QueryTimes(time, time, 0);
            Stack.eventually(
                    () -> fresh.via(gateway).plan("rate(other[15s])", times).contains("from the live tail;"));
            assertThat(fresh.via(gateway).query(calls, time, "auto").value())
                    .isPositive()
                    .isEqualTo(fresh.query(calls, time, "lake").value());
        }
    }

    /** The shared stack commits only when it is asked. */
    private void compareUsageBeforeItsCommit() throws Exception {
        long from = monthStart - 100 * Tier.DAY.millis();
        List<String> before = usageByApi(Grain.MONTH, from, end);
        assertThat(usageByApi(Grain.MONTH, from, end, "source", "lake")).isNotEqualTo(before);
        stack.flush();
        assertThat(usageByApi(Grain.MONTH, from, end))
                .isEqualTo(before)
                .containsExactlyInAnyOrderElementsOf(usageBySql(Grain.MONTH, from, end));
    }

    private void compareUsage() throws Exception {
        for (Grain grain : Grain.values()) {
            assertThat(stack.sql(
                            "SELECT CAST(to_unixtime(time) AS bigint), org, server, tool, requests, errors, avg_duration_ms FROM usage_by_"
                                    + grain.label() + " WHERE tenant = 'derived'"))
                    .containsExactlyInAnyOrderElementsOf(usageBySql(grain, 0, end));
            assertThat(usageByApi(grain, monthStart - HOUR, end, "grain", grain.label()))
                    .containsExactlyInAnyOrderElementsOf(usageBySql(grain, monthStart - HOUR, end));
        }
        assertThat(
                        stack.sql(
                                "SELECT count(*) = count(DISTINCT (grain, time, org, server, tool)) FROM usage_raw WHERE tenant = 'derived' AND requests > 0"))
                .as("compaction has added the rows up")
                .containsExactly("true");
        assertThat(usageByApi(Grain.HOUR, monthStart - 1, monthStart + 1))
                .containsExactlyInAnyOrderElementsOf(usageBySql(Grain.HOUR, monthStart - HOUR, monthStart + HOUR));
        assertThat(tenant.get("/api/v1/usage", "org", "o'hara", "server", "files", "tool", "__total__")
                        .data()
                        .path("rows"))
                .hasSize(1);
    }

    /** Durations are whole numbers, so their means are equal to the last digit. */
    private List<String> usageBySql(Grain grain, long from, long to) throws SQLException {
        return stack.sql(EVENTS + """
                SELECT CAST(to_unixtime(period) AS bigint), org, server, IF(grouping(tool) = 1, '__total__', tool),
                    count(*), count_if(status NOT LIKE '2__'), avg(duration)
                FROM (SELECT *, date_trunc('%s', time) AS period FROM events WHERE time >= from_unixtime(%d) AND time < from_unixtime(%d))
                GROUP BY period, org, server, ROLLUP (tool) HAVING grouping(tool) = 1 OR tool IS NOT NULL""".formatted(grain.label(), from / 1000, to / 1000));
    }

    private List<String> usageByApi(Grain grain, long from, long to, Object... more) throws Exception {
        JsonNode data = tenant.get(
                        "/api/v1/usage",
                        Stream.concat(Stream.of("from", from, "to", to), Stream.of(more))
                                .toArray())
                .data();
        assertThat(data.path("grain").asText()).isEqualTo(grain.label());
        List<String> rows = new ArrayList<>();
        for (JsonNode row : data.path("rows")) {
            for (JsonNode period : row.path("periods")) {
                rows.add(Instant.parse(period.path("time").asText()).getEpochSecond() + ","
                        + Stream.of(
                                        row.path("org"),
                                        row.path("server"),
                                        row.path("tool"),
                                        period.path("requests"),
                                        period.path("errors"),
                                        period.path("avg_duration_ms"))
                                .map(JsonNode::asText)
                                .collect(Collectors.joining(",")));
            }
            assertThat(row.path("requests").asLong())
                    .isEqualTo(row.path("periods")
                            .valueStream()
                            .mapToLong(period -> period.path("requests").asLong())
                            .sum());
        }
        return rows;
    }

    /** Each statement gives a label and its value, the end of an hour, and what is to be there. */
    private void compareMetrics(String... sources) throws Exception {
        Map<String, String> statements = Map.of(
                "sum by (model) (increase(calls_total[1h]))", "'model', model, hour_end, count(*) FROM events",
                "sum by (category) (increase(calls_total{category!=''}[1h]))",
                        "'category', IF(error = '429', 'rate_limit', 'timeout'), hour_end, count(*) FROM events WHERE error IS NOT NULL",
                "increase(tokens_total[1h])",
                        "'model', IF(model = 'rare', '__cardinality_overflow__', model), hour_end, sum(tokens) FROM events",
                "sum by (model) (increase({__name__=~'call_s.*_sum'}[1h]))",
                        "'model', model, hour_end, sum(duration) / 1000 FROM events WHERE duration IS NOT NULL");
        QueryTimes hours = new QueryTimes(monthStart - 2 * HOUR, end, HOUR);
        List<Callable<String>> comparisons = new ArrayList<>();
        statements.forEach((query, statement) -> comparisons.add(() -> {
            Map<String, Double> expected = new TreeMap<>();
            for (String row : stack.sql(EVENTS + "SELECT " + statement + " GROUP BY 2, 3")) {
                String[] cells = row.split(",", -1);
                expected.put(Labels.of(cells[0], cells[1]) + "@" + cells[2], Double.parseDouble(cells[3]));
            }
            assertThat(expected).isNotEmpty();
            for (String source : sources) {
                Points.assertSame(
                        tenant.query(query, hours, "source", source).points(), expected, query + " from " + source);
            }
            return query;
        }));
        Differential.sideBySide(comparisons);
        assertThat(tenant.query("count(sum by (user) (increase(calls_total[1h])))", monthStart, "auto")
                        .value())
                .as("five users and the overflow, and up to five more after the loss of state")
                .isBetween(6.0, 11.0);
    }

    private void compareQuantiles() throws Exception {
        Map<String, Double> expected = new TreeMap<>();
        for (String model : List.of("large", "small", "rare")) {
            double[] seconds = stack
                    .sql(EVENTS + "SELECT duration / 1000 FROM events WHERE duration IS NOT NULL AND model = '" + model
                            + "'")
                    .stream()
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            double rank = 0.95 * seconds.length;
            double lower = 0;
            for (double upper : BOUNDS) {
                double from = lower;
                double below = (double)
                        Arrays.stream(seconds).filter(value -> value <= from).count();
                double within = (double) Arrays.stream(seconds)
                        .filter(value -> value > from && value <= upper)
                        .count();
                if (below < rank && rank <= below + within) {
                    expected.put(
                            Labels.of("model", model) + "@" + end, lower + (upper - lower) * (rank - below) / within);
                }
                lower = upper;
            }
        }
        assertThat(expected).hasSize(3);
        String query = "histogram_quantile(0.95, sum by (model, le) (rate(call_seconds_bucket[40d])))";
        for (String source : List.of("auto", "raw")) {
            Points.assertSame(tenant.query(query, end, source).points(), expected, source);
        }
        assertThat(tenant.plan(query, QueryTimes.instant(end), "source", "lake"))
                .contains("rollup_");
        System.out.println("p95 by model: " + expected);
    }
}
