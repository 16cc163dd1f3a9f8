package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.tables.LakeTable;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;

/** Holds the tables to what a load has had acknowledged. */
final class Audit {
    private final Stack stack;
    private final Tenant tenant;
    private final Load load;
    /** The rows of each of the ingest job's commits, by snapshot id. */
    private final Map<LakeTable, Map<Long, Long>> commits = new ConcurrentHashMap<>();

    Audit(Stack stack, Tenant tenant, Load load) {
        this.stack = stack;
        this.tenant = tenant;
        this.load = load;
    }

    private Map<LakeTable, Long> expectedRows() {
        long batches = load.batches.acknowledged.get();
        return Map.of(
                LakeTable.SAMPLES, samplesOf(load.batches) + samplesOf(load.writes),
                LakeTable.EXEMPLARS, batches,
                LakeTable.LOGS, batches + load.pushes.acknowledged.get(),
                LakeTable.ALERTS, (batches - 1) / Feed.LINES_PER_ALERT + 1,
                LakeTable.QUARANTINE, 0L);
    }

    private static long samplesOf(Feed feed) {
        return feed.recordsBetween(0, feed.timeAfter(feed.acknowledged.get()));
    }

    /** Compaction drops repeats, so only the commits show that none was written. They must be seen before they expire. */
    void noteCommits(Lakehouse lakehouse) {
        for (LakeTable table : expectedRows().keySet()) {
            Map<Long, Long> rows = commits.computeIfAbsent(table, unused -> new ConcurrentHashMap<>());
            for (Snapshot snapshot : lakehouse.load(table).snapshots()) {
                if (snapshot.summary().containsKey("flink.job-id")) {
                    rows.put(
                            snapshot.snapshotId(),
                            Long.parseLong(snapshot.summary().getOrDefault(SnapshotSummary.ADDED_RECORDS_PROP, "0")));
                }
            }
        }
    }

    void assertEachRecordWasWrittenOnce() {
        expectedRows().forEach((table, rows) -> assertThat(commits.get(table).values().stream()
                        .mapToLong(added -> added)
                        .sum())
                .as("the rows that the job's commits added to %s", table)
                .isEqualTo(rows));
    }

    /** In the tables themselves, since the views would hide a repeat. */
    void assertEachRecordIsStoredOnce() throws SQLException {
        for (Feed feed : List.of(load.batches, load.writes)) {
            long sum = IntStream.range(0, feed.acknowledged.get() * feed.width)
                    .mapToObj(i -> feed.samples(i / feed.width, i % feed.width))
                    .flatMap(List::stream)
                    .mapToLong(sample -> (long) sample.value())
                    .sum();
            assertThat(stack.sql(
                            "SELECT count(*), count(DISTINCT (series_hi, time)), CAST(sum(value) AS bigint) FROM samples WHERE metric = '"
                                    + feed.name + "'"))
                    .as(feed.name)
                    .containsExactly(samplesOf(feed) + "," + samplesOf(feed) + "," + sum);
        }
        assertThat(stack.sql("SELECT count(*) FROM metrics"))
                .as("samples with their series")
                .containsExactly("" + expectedRows().get(LakeTable.SAMPLES));
        int batches = load.batches.acknowledged.get();
        assertNumbered("value", "exemplars", batches);
        assertNumbered("message", "logs_raw WHERE host = 'batched'", batches);
        assertNumbered("message", "logs_raw WHERE host = 'pushed'", load.pushes.acknowledged.get());
        assertNumbered(
                "CAST(name AS bigint) / " + Feed.LINES_PER_ALERT,
                "alerts_raw",
                expectedRows().get(LakeTable.ALERTS));
        assertThat(stack.sql("SELECT sum(requests) FROM usage_raw GROUP BY grain"))
                .as("lines that were counted as usage")
                .hasSize(3)
                .containsOnly("" + expectedRows().get(LakeTable.LOGS));
        assertThat(stack.sql("SELECT reason FROM quarantine_raw")).isEmpty();
    }

    private void assertNumbered(String number, String from, long rows) throws SQLException {
        assertThat(stack.sql(
                        "SELECT count(*), count(DISTINCT n), min(n), max(n) FROM (SELECT CAST(%s AS bigint) AS n FROM %s)"
                                .formatted(number, from)))
                .as(from)
                .containsExactly(rows + "," + rows + ",0," + (rows - 1));
    }

    /** Runs maintenance, and then compares every bucket that had ended before it. */
    void assertRollupsEqualRaw() throws Exception {
        long sealed = System.currentTimeMillis();
        stack.tarn("maintain").text();
        for (Tier tier : Tier.values()) {
            assertThat(stack.sql("""
                    WITH raw AS (
                      SELECT series_hi, (CAST(to_unixtime(time) * 1000 AS bigint) + %2$d - 1) / %2$d * %2$d AS ends,
                        ROW(count(*), sum(value), min(value), max(value), min_by(value, time), max_by(value, time)) AS summary
                      FROM samples GROUP BY 1, 2),
                    rolled AS (
                      SELECT series_hi, CAST(to_unixtime(end_time) * 1000 AS bigint) AS ends,
                        ROW(CAST("count" AS bigint), "sum", "min", "max", first_value, last_value) AS summary
                      FROM metrics_%1$s)
                    SELECT count(*) >= %4$d, count(*) = count(DISTINCT (series_hi, ends)), count_if(raw.summary IS DISTINCT FROM rolled.summary)
                    FROM raw FULL JOIN rolled USING (series_hi, ends) WHERE ends <= %3$d""".formatted(tier.label(), tier.millis(), sealed, load.batches.width)))
                    .as("%s: whether it has buckets, whether each is there once, and how many differ", tier)
                    .containsExactly("true,true,0");
        }
        long hour = Tier.HOUR.millis();
        QueryTimes hours = new QueryTimes(
                load.batches.timeAfter(0),
                Tier.HOUR.ceiling(load.batches.timeAfter(load.batches.acknowledged.get())),
                hour);
        for (String query : List.of("increase(batched[1h])", "resets(batched[1h])")) {
            assertThat(tenant.plan(query, hours, "source", "lake"))
                    .contains("rollup_1h")
                    .doesNotContain("samples for");
            Points.assertSame(
                    tenant.query(query, hours, "source", "lake").points(),
                    tenant.query(query, hours, "source", "raw").points(),
                    query);
        }
    }

    @Override
    public String toString() {
        return new TreeMap<>(expectedRows()) + " in "
                + commits.get(LakeTable.SAMPLES).size() + " commits";
    }
}
