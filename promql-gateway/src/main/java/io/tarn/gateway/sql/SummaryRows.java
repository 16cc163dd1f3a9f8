package io.tarn.gateway.sql;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Collects the rows of a statement of {@link Statements#summaries}. */
final class SummaryRows {
    /** A summary takes about the memory of this many samples. */
    private static final int SAMPLES_PER_SUMMARY = 10;

    private final WindowFunction function;
    private final Set<Part> parts;
    private final QueryContext context;
    private final Map<Labels, Map<Integer, Summary>> summaries = new HashMap<>();
    private long rows;
    private boolean unsure;

    SummaryRows(WindowFunction function, QueryContext context) {
        this.function = function;
        this.parts = Part.neededFor(function);
        this.context = context;
    }

    void add(ResultSet row) throws SQLException {
        context.checkRoomFor(++rows * SAMPLES_PER_SUMMARY);
        Summary summary = summary(row);
        unsure |= parts.contains(Part.TOTAL)
                ? row.getBoolean("unsure")
                : function.addsResets() && summary.increaseMayHaveCancelled();
        summaries
                .computeIfAbsent(Columns.labels(row.getString("labels")), labels -> new HashMap<>())
                .put(row.getInt("step"), summary);
    }

    /** By series and step. */
    Map<Labels, Map<Integer, Summary>> summaries() {
        return summaries;
    }

    /** Whether rounding may have spoiled any sum. */
    boolean isUnsure() {
        return unsure;
    }

    private Summary summary(ResultSet row) throws SQLException {
        Map<Part, Number> found = new EnumMap<>(Part.class);
        for (Part part : parts) {
            if (row.getObject(part.column()) instanceof Number number) {
                found.put(part, number);
            }
        }
        Function<Part, Number> value = part -> found.getOrDefault(part, 0);
        return new Summary(
                value.apply(Part.SAMPLES).longValue(),
                value.apply(parts.contains(Part.TOTAL) ? Part.TOTAL : Part.DELTA_TOTAL)
                        .doubleValue(),
                value.apply(Part.LOWEST).doubleValue(),
                value.apply(Part.HIGHEST).doubleValue(),
                new Summary.Edge(
                        value.apply(Part.FIRST_MILLIS).longValue(),
                        value.apply(Part.FIRST_VALUE).doubleValue(),
                        0,
                        false),
                new Summary.Edge(
                        value.apply(Part.LAST_MILLIS).longValue(),
                        value.apply(Part.LAST_VALUE).doubleValue(),
                        value.apply(Part.LAST_START).longValue(),
                        false),
                Summary.NO_TIME,
                value.apply(Part.RESET_SUM).doubleValue(),
                value.apply(Part.RESETS).longValue(),
                value.apply(Part.DELTAS).longValue(),
                parts.contains(Part.LAST_VALUE) && !found.containsKey(Part.LAST_VALUE));
    }
}
