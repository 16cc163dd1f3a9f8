package io.tarn.gateway.sql;

import static java.util.Objects.requireNonNull;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.plan.Grid;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Collects the rows of a statement of {@link Statements#values}. */
final class ValueRows {
    private final Grid ends;
    private final QueryContext context;
    private final List<StepSeries> series = new ArrayList<>();
    private final Set<String> metricNames = new HashSet<>();
    private final StepSeries.Builder builder = new StepSeries.Builder();
    private final BitSet unsure = new BitSet();
    private final Set<Long> crowded = new TreeSet<>();

    ValueRows(Grid ends, QueryContext context) {
        this.ends = ends;
        this.context = context;
    }

    void add(ResultSet row) throws SQLException {
        context.checkRoomFor(row.getLong("size"));
        @Nullable Object[] times = Columns.array(row, "millis");
        @Nullable Object[] values = Columns.array(row, "value");
        for (int i = 0; i < times.length; i++) {
            int step = (int) (((Long) requireNonNull(times[i]) - ends.start()) / ends.step());
            if (values[i] instanceof Double value) {
                builder.set(step, value);
            } else {
                unsure.set(step);
            }
        }
        series.add(builder.build(Columns.labels(row.getString("labels"))));
        context.checkSeries(series.size());
        metricNames.add(row.getString("not_a_counter"));
    }

    /** For {@link Statements#valuesAndCrowds}. */
    void addUnlessCrowded(ResultSet row) throws SQLException {
        for (Object id : Columns.array(row, "crowded")) {
            if (crowded.size() <= Statements.MAX_CROWDED) {
                crowded.add((Long) requireNonNull(id));
            }
        }
        if (crowded.isEmpty()) {
            add(row);
        }
    }

    /** Without the unsure steps, and of no use if a series is crowded. */
    ScanResult result() {
        return new ScanResult(series, metricNames);
    }

    /** The steps at which rounding may have spoiled a sum. */
    BitSet unsure() {
        return unsure;
    }

    Set<Long> crowded() {
        return crowded;
    }
}
