package io.tarn.gateway.eval;

import io.tarn.config.QuerySettings;
import io.tarn.config.TarnConfig;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.Planner;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.Parser;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.rows.Flattener;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.Batch;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Series in a map, read by the evaluator alone. Other paths are compared with it. */
public final class MemoryStorage {
    public static final QuerySettings SETTINGS = TarnConfig.load(List.of()).query();

    private final Map<Labels, List<FlatSeries>> series = new LinkedHashMap<>();

    public void add(FlatSeries added) {
        series.computeIfAbsent(added.labels(), labels -> new ArrayList<>()).add(added);
    }

    public void add(Batch batch) {
        batch.series()
                .forEach(added -> Flattener.flatten(batch.hostLabels(), added).forEach(this::add));
    }

    public QueryResult evaluate(String query, QueryTimes times, QueryContext context) {
        return evaluate(query, times, storage(context), context);
    }

    public static QueryResult evaluate(String query, QueryTimes times, Storage storage, QueryContext context) {
        QuerySettings settings = context.settings();
        Plan plan = new Planner(times, settings.lookback(), settings.subqueryStep())
                .plan(Parser.parse(query, times, settings.maxDepth()));
        return Evaluator.evaluate(plan, times, storage, context);
    }

    public Storage storage(QueryContext context) {
        return new Storage() {
            @Override
            public ScanResult scan(Scan scan) {
                LocalScan local = new LocalScan(scan, context);
                select(scan.selection(), local::add);
                return local.result();
            }

            @Override
            public void select(Selection selection, Consumer<RawSeries> each) {
                series.forEach((labels, parts) -> {
                    if (LabelMatcher.allMatch(selection.matchers(), labels)) {
                        each.accept(new RawSeries(
                                labels,
                                between(
                                        parts,
                                        selection.after(),
                                        selection.ends().end())));
                    }
                });
            }
        };
    }

    private static Samples between(List<FlatSeries> parts, long afterMillis, long untilMillis) {
        Samples.Builder samples = new Samples.Builder();
        for (FlatSeries part : parts) {
            part.samples().stream()
                    .filter(sample -> sample.timeMillis() > afterMillis && sample.timeMillis() <= untilMillis)
                    .forEach(sample -> samples.add(
                            sample.timeMillis(), sample.value(), sample.stale(), part.delta(), part.startTimeMillis()));
        }
        return samples.build();
    }
}
