package io.tarn.console.grafana;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarn.config.Durations;
import io.tarn.console.schema.Block;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Field;
import io.tarn.wire.Digest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** One dashboard's metric panels for Grafana, and what has no counterpart there. */
public final class GrafanaExport {
    private static final int COLUMNS = 24;
    private static final int SCHEMA_VERSION = 39;
    private static final int MAX_UID = 40;

    private final Dashboard dashboard;
    private final GrafanaQueries queries;
    private final ArrayNode panels = JsonNodeFactory.instance.arrayNode();
    private final List<String> leftOut = new ArrayList<>();
    private int x;
    private int y;
    private int rowHeight;

    private GrafanaExport(Dashboard dashboard) {
        this.dashboard = dashboard;
        this.queries = new GrafanaQueries(dashboard);
    }

    /** An object with {@code dashboard}, which is null if no panel is left, and the lines of {@code left_out}. */
    public static ObjectNode of(Dashboard dashboard) {
        GrafanaExport export = new GrafanaExport(dashboard);
        dashboard.blocks().forEach(export::add);
        ObjectNode result = JsonNodeFactory.instance.objectNode().put("id", dashboard.id());
        result.set("dashboard", export.panels.isEmpty() ? null : export.whole());
        export.leftOut.forEach(result.putArray("left_out")::add);
        return result;
    }

    private ObjectNode whole() {
        String uid = "tarn-" + dashboard.id();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put(
                        "uid",
                        uid.length() <= MAX_UID
                                ? uid
                                : "tarn-" + new Digest().add(uid).finish().toHex())
                .put("title", "Tarn: " + dashboard.title())
                .put("description", dashboard.description())
                .put("schemaVersion", SCHEMA_VERSION)
                .put("timezone", "browser")
                .put(
                        "refresh",
                        switch (dashboard.refresh()) {
                            case "off" -> "";
                            case "live" -> "5s";
                            default -> inOneUnit(dashboard.refresh());
                        });
        json.putArray("tags").add("tarn");
        json.putObject("time")
                .put("from", "now-" + inOneUnit(dashboard.range().isEmpty() ? "1h" : dashboard.range()))
                .put("to", "now");
        json.putObject("templating").set("list", queries.variables());
        return json.set("panels", panels);
    }

    /** Grafana does not read {@code 1h30m}. */
    private static String inOneUnit(String duration) {
        return duration.matches("\\d+[smhdwy]")
                ? duration
                : Durations.parse(duration).orElseThrow().toSeconds() + "s";
    }

    private void add(Block block) {
        Block.Chart chart = block.chart();
        if (chart != null) {
            Set<String> shown = new HashSet<>(List.of(chart.legend().split("[{}]", -1)));
            shown.add(chart.series());
            queries.whyNot(block.dataset(), shown)
                    .ifPresentOrElse(reason -> leftOut.add(block.id() + ": " + reason), () -> chart(block, chart));
        } else if (block.type() == Block.Kind.KPI_STRIP) {
            block.fields().forEach(field -> figure(block, field));
        } else {
            leftOut.add(block.id() + ": a block of the type "
                    + block.type().name().toLowerCase(Locale.ROOT) + " is no metric panel");
        }
    }

    private void chart(Block block, Block.Chart chart) {
        ObjectNode panel =
                panel("timeseries", block.title(), block.width() * 2, 8).put("description", block.description());
        ObjectNode defaults = GrafanaFields.defaults(panel, chart.unit(), chart.thresholds());
        GrafanaFields.draw(defaults, chart);
        target(panel, queries.expression(block.dataset()))
                .put("range", true)
                .put("legendFormat", queries.legend(block.dataset(), chart.legend()));
    }

    private void figure(Block block, Field field) {
        Optional<String> reason = queries.whyNot(field.dataset(), Set.of("value"));
        Optional<String> expression = reason.isPresent() ? Optional.empty() : queries.figure(field);
        if (expression.isEmpty()) {
            leftOut.add(block.id() + ", " + field.title() + ": "
                    + reason.orElse("PromQL has no counterpart of " + field.value()));
            return;
        }
        ObjectNode panel = panel(
                "stat",
                field.title()
                        + dashboard.modes().stream()
                                .filter(mode -> field.inModes().equals(List.of(mode.id())))
                                .map(mode -> " (" + mode.title() + ")")
                                .findFirst()
                                .orElse(""),
                Math.max(3, block.width() * 2 / block.fields().size()),
                4);
        GrafanaFields.defaults(panel, field.unit(), field.thresholds());
        target(panel, expression.get()).put("instant", true);
    }

    private ObjectNode panel(String type, String title, int width, int height) {
        if (x + width > COLUMNS || (x > 0 && height != rowHeight)) {
            y += rowHeight;
            x = 0;
        }
        ObjectNode panel =
                panels.addObject().put("id", panels.size()).put("type", type).put("title", title);
        panel.set("datasource", GrafanaQueries.dataSource());
        panel.putObject("gridPos").put("x", x).put("y", y).put("w", width).put("h", height);
        x += width;
        rowHeight = height;
        return panel;
    }

    private static ObjectNode target(ObjectNode panel, String expression) {
        ObjectNode target =
                panel.putArray("targets").addObject().put("refId", "A").put("expr", expression);
        return target.set("datasource", GrafanaQueries.dataSource());
    }
}
