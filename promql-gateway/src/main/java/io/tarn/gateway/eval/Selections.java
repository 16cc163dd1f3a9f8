package io.tarn.gateway.eval;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tarn.gateway.syntax.Aggregator;
import io.tarn.gateway.syntax.Grouping;
import io.tarn.wire.FloatText;
import io.tarn.wire.Labels;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;

/** {@code topk}, {@code bottomk}, {@code limitk} and {@code limit_ratio}. */
final class Selections {
    private static final XXHash64 XXHASH = XXHashFactory.safeInstance().hash64();
    private static final int LONG_TEXT = 0xFF;

    private Selections() {}

    /** In an instant query, each group's series come out best first. Of equals, the earlier wins. */
    static List<StepSeries> pick(
            Aggregator operator, Grouping grouping, double[] limits, List<StepSeries> input, QueryContext context) {
        if (DoubleStream.of(limits).anyMatch(limit -> Double.isNaN(limit) || limit >= 0x1p63)) {
            throw QueryException.execution("the parameter of " + operator.text() + " is NaN or too large");
        }
        IdentityHashMap<StepSeries, BitSet> chosenSteps = new IdentityHashMap<>();
        List<StepSeries> chosen = new ArrayList<>();
        for (List<StepSeries> members : SeriesSets.group(input, grouping::of).values()) {
            SeriesSets.presence(members).stream().forEach(step -> {
                context.check();
                Stream<StepSeries> present = members.stream().filter(series -> series.has(step));
                if (operator != Aggregator.LIMITK) {
                    present = present.sorted(Sorting.byValue(step, operator == Aggregator.TOPK));
                }
                present.limit(Math.max(0, (long) limits[step])).forEachOrdered(series -> {
                    if (!chosenSteps.containsKey(series)) {
                        chosen.add(series);
                    }
                    chosenSteps.computeIfAbsent(series, key -> new BitSet()).set(step - series.from());
                });
            });
        }
        return SeriesSets.filter(
                chosen,
                series -> {
                    BitSet steps = requireNonNull(chosenSteps.get(series));
                    return (value, step) -> steps.get(step - series.from());
                },
                context);
    }

    /** A ratio takes the series from the low end of the hashes, and a negative one from the high end. */
    static List<StepSeries> sample(double[] ratios, List<StepSeries> input, QueryContext context) {
        for (double ratio : ratios) {
            if (Double.isNaN(ratio)) {
                throw QueryException.execution("the parameter of limit_ratio is NaN");
            }
            if (Math.abs(ratio) > 1) {
                context.warn("PromQL warning: ratio value should be between -1 and 1, got " + FloatText.sample(ratio)
                        + ", capping to " + (ratio < 0 ? -1 : 1));
            }
        }
        return SeriesSets.filter(
                input,
                series -> {
                    double place = (double) (hash(series.labels()) >>> 11) * 0x1p-53;
                    return (value, step) -> ratios[step] >= 0 ? place < ratios[step] : place >= 1 + ratios[step];
                },
                context);
    }

    /** XXH64 of the names and values, each behind its length. */
    private static long hash(Labels labels) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int i = 0; i < 2 * labels.size(); i++) {
            byte[] text = (i % 2 == 0 ? labels.name(i / 2) : labels.value(i / 2)).getBytes(UTF_8);
            bytes.write(Math.min(text.length, LONG_TEXT));
            for (int shift = 0; text.length >= LONG_TEXT && shift < 24; shift += 8) {
                bytes.write(text.length >> shift);
            }
            bytes.writeBytes(text);
        }
        return XXHASH.hash(bytes.toByteArray(), 0, bytes.size(), 0);
    }
}
