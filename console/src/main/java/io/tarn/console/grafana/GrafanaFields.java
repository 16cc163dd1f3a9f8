package io.tarn.console.grafana;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarn.console.schema.Block;
import io.tarn.console.schema.Thresholds;
import io.tarn.console.schema.Unit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Units, thresholds and styles, as a panel's {@code fieldConfig}. */
final class GrafanaFields {
    private GrafanaFields() {}

    static ObjectNode defaults(ObjectNode panel, Unit unit, Thresholds thresholds) {
        ObjectNode defaults = panel.putObject("fieldConfig")
                .putObject("defaults")
                .put(
                        "unit",
                        switch (unit) {
                            case NUMBER -> "short";
                            case PERCENT -> "percentunit";
                            case BYTES -> "bytes";
                            case BYTES_PER_SECOND -> "binBps";
                            case PER_SECOND -> "cps";
                            case SECONDS -> "s";
                            case MILLISECONDS -> "ms";
                            case DOLLARS -> "currencyUSD";
                            case TIME -> "dateTimeAsLocal";
                            case AGO -> "dateTimeFromNow";
                        });
        steps(defaults.putObject("thresholds").put("mode", "absolute").putArray("steps"), thresholds);
        return defaults;
    }

    /** Each of Grafana's steps gives the colour from its value upwards. */
    private static void steps(ArrayNode steps, Thresholds thresholds) {
        List<String> colours = new ArrayList<>(List.of("green"));
        List<Double> edges = new ArrayList<>();
        if (thresholds.warn() != null) {
            colours.add("orange");
            edges.add(thresholds.warn());
        }
        if (thresholds.critical() != null) {
            colours.add("red");
            edges.add(thresholds.critical());
        }
        if (thresholds.below()) {
            Collections.reverse(colours);
            Collections.reverse(edges);
        }
        for (int i = 0; i < colours.size(); i++) {
            steps.addObject().put("color", colours.get(i)).put("value", i == 0 ? null : edges.get(i - 1));
        }
    }

    static void draw(ObjectNode defaults, Block.Chart chart) {
        if (chart.min() != null) {
            defaults.put("min", chart.min());
        }
        if (chart.max() != null) {
            defaults.put("max", chart.max());
        }
        ObjectNode custom = defaults.putObject("custom")
                .put("drawStyle", chart.style() == Block.Style.BARS ? "bars" : "line")
                .put("fillOpacity", chart.style() == Block.Style.LINES ? 0 : 30);
        custom.putObject("stacking").put("mode", chart.stacked() ? "normal" : "none");
        custom.putObject("thresholdsStyle").put("mode", "dashed");
    }
}
