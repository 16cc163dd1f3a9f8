package io.tarn.gateway.eval;

import io.tarn.gateway.eval.logs.EventReader;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.gateway.eval.status.Monitor;
import io.tarn.gateway.eval.usage.UsageReport;
import io.tarn.gateway.eval.usage.UsageSearch;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.iceberg.maintenance.TaskReport;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** All that the HTTP API needs from the tables and the live tail. Failures are {@link QueryException}s. */
public interface Backend {
    /** What a query may read. */
    enum Source {
        /** Whatever is quickest. */
        AUTO,
        /** As {@link #AUTO}, without the results of earlier queries. */
        UNCACHED,
        /** Committed tables only, through Trino. */
        LAKE,
        /** As {@link #LAKE}, and no rollups. */
        RAW,
        /** Committed tables only, through the gateway's own reader of their files. */
        FILES;

        /** Whether it also sees what is acknowledged but not committed. */
        public boolean readsTail() {
            return this == AUTO || this == UNCACHED;
        }
    }

    /**
     * How one read would be done.
     *
     * @param lines for people; they are shown below the read's line of the plan
     * @param statements SQL that runs as it stands
     */
    record Explanation(List<String> lines, List<String> tables, List<String> statements) {
        /** Several reads as one. */
        public static Explanation of(List<Explanation> reads) {
            return new Explanation(
                    reads.stream().flatMap(read -> read.lines.stream()).toList(),
                    reads.stream().flatMap(read -> read.tables.stream()).toList(),
                    reads.stream().flatMap(read -> read.statements.stream()).toList());
        }

        /** With text around its first line, which the others give details of. */
        public Explanation framed(String before, String after) {
            List<String> changed = new ArrayList<>(lines);
            changed.set(0, before + lines.get(0) + after);
            return new Explanation(changed, tables, statements);
        }

        /** As the read for some steps only. */
        public Explanation during(Grid ends) {
            return framed(Instant.ofEpochMilli(ends.start()) + " to " + Instant.ofEpochMilli(ends.end()) + ": ", "");
        }
    }

    /** A storage that can also say how it would read. */
    interface ExplainableStorage extends Storage {
        Explanation explainScan(Scan scan);

        Explanation explainSelect(Selection selection);
    }

    ExplainableStorage storage(Source source, QueryContext context);

    Directory directory(Source source, QueryContext context);

    EventReader events(Source source, QueryContext context);

    /** What a read of logs would send to tables in which it finds nothing. */
    Explanation explainLogs(Source source, Consumer<EventReader> read, QueryContext context);

    UsageReport usage(Source source, UsageSearch search, QueryContext context);

    Live live();

    Monitor monitor();

    /** Returns once all that was acknowledged before the call is committed to the tables. */
    void flush(QueryContext context);

    /** Has the maintenance job run every task once, and returns when it has. */
    List<TaskReport> maintain(boolean dryRun, QueryContext context);

    /** Empties this gateway's caches of the tables' files, in memory and on disk. */
    default void clearFileCache() {}

    /** Why queries would not work now; empty when they would. */
    Optional<String> whyNotReady();
}
