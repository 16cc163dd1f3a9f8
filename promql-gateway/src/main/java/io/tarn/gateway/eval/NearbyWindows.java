package io.tarn.gateway.eval;

import io.tarn.config.Durations;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.plan.Snapping;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;

/** A storage for a client that would rather have windows snapped to buckets than wait for exact ones. */
public final class NearbyWindows implements Backend.ExplainableStorage {
    private final Backend.ExplainableStorage exact;
    private final QueryContext context;

    public NearbyWindows(Backend.ExplainableStorage exact, QueryContext context) {
        this.exact = exact;
        this.context = context;
    }

    private Scan snap(Scan scan) {
        Scan snapped = Snapping.nearby(scan).orElse(scan);
        if (!snapped.equals(scan)) {
            long shift = scan.ends().start() - snapped.ends().start();
            context.inform(
                    "windows are snapped to buckets (snap=true): [" + Durations.format(Duration.ofMillis(scan.width()))
                            + "] is read as [" + Durations.format(Duration.ofMillis(snapped.width())) + "]"
                            + (shift == 0 ? "" : " offset " + Durations.format(Duration.ofMillis(shift))));
        }
        return snapped;
    }

    @Override
    public ScanResult scan(Scan scan) {
        return exact.scan(snap(scan));
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        return exact.explainScan(snap(scan));
    }

    @Override
    public void select(Selection selection, Consumer<RawSeries> each) {
        exact.select(selection, each);
    }

    @Override
    public <T> void map(Selection selection, Supplier<Function<RawSeries, T>> functions, Consumer<T> each) {
        exact.map(selection, functions, each);
    }

    @Override
    public boolean isConcurrent() {
        return exact.isConcurrent();
    }

    @Override
    public Backend.Explanation explainSelect(Selection selection) {
        return exact.explainSelect(selection);
    }

    @Override
    public LongUnaryOperator windowStarts(Selection selection) {
        return exact.windowStarts(selection);
    }
}
