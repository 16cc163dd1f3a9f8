package io.tarn.bench;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One line of the report.
 *
 * @param ratio of Tarn's median to Prometheus's, unless the work says otherwise
 * @param met null without a target
 */
public record Row(
        String work,
        String unit,
        Figure tarn,
        @Nullable Figure prometheus,
        @Nullable Figure victoriaMetrics,
        @Nullable Double ratio,
        String target,
        @Nullable Boolean met) {
    /** The figures are of Tarn, Prometheus and VictoriaMetrics, as far as there are any. */
    static Row of(String work, String unit, List<Figure> figures) {
        Figure tarn = figures.get(0);
        Figure prometheus = figures.size() > 1 ? figures.get(1) : null;
        return new Row(
                work,
                unit,
                tarn,
                prometheus,
                figures.size() > 2 ? figures.get(2) : null,
                prometheus == null ? null : tarn.median() / prometheus.median(),
                "",
                null);
    }

    static Row of(String work, String unit, double tarn) {
        return of(work, unit, List.of(Figure.of(tarn)));
    }

    Row judged(String newTarget, boolean isMet) {
        return new Row(work, unit, tarn, prometheus, victoriaMetrics, ratio, newTarget, isMet);
    }

    boolean isWithin(double mostRatio) {
        return ratio != null && ratio <= mostRatio;
    }

    Row atMost(double mostRatio) {
        return judged("<= " + Figure.text(mostRatio), isWithin(mostRatio));
    }

    /** With its ratio to another row of Tarn's. */
    Row beside(Row other) {
        return new Row(work, unit, tarn, prometheus, victoriaMetrics, tarn.median() / other.tarn.median(), target, met);
    }
}
