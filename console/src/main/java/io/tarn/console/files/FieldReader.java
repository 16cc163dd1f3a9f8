package io.tarn.console.files;

import io.tarn.config.Section;
import io.tarn.console.formula.Formula;
import io.tarn.console.formula.Type;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.Field;
import io.tarn.console.schema.Link;
import io.tarn.console.schema.Thresholds;
import io.tarn.console.schema.Unit;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads columns and figures, with their units, thresholds and links. */
final class FieldReader {
    /** A cell may not choose the scheme or the server. */
    private static final Pattern WEB_PAGE = Pattern.compile("https?://[\\w.:\\[\\]-]+([/?#]\\S*)?");

    private final DatasetReader datasets;
    private final Set<String> modes;
    private final Map<Section, Link> links;

    FieldReader(DatasetReader datasets, Set<String> modes, Map<Section, Link> links) {
        this.datasets = datasets;
        this.modes = modes;
        this.links = links;
    }

    Field column(Section table, Dataset dataset) {
        String name = table.requiredString("value");
        return field(table, dataset, name, null, Keys.column(table, "value", name, dataset.columns()));
    }

    Field figure(Section table, Dataset usual) {
        Dataset dataset =
                datasets.named(table, "dataset", table.string("dataset").orElse(usual.id()));
        Formula figure = Keys.formula(table, "value", text -> Formula.ofGroup(text, datasets.names(dataset.columns())));
        if (figure.type() == Type.SERIES) {
            throw table.error("value", "gives a series; make one number of each first, as in mean(max(points))");
        }
        return field(table, dataset, figure.text(), figure, figure.type());
    }

    private Field field(Section table, Dataset dataset, String value, @Nullable Formula figure, Type type) {
        boolean isNumber = type == Type.NUMBER;
        Map<String, Field.Tone> tones = new TreeMap<>();
        if (type == Type.TEXT || type == Type.FLAG) {
            Section byText = table.section("tones");
            byText.keys().forEach(text -> tones.put(text, byText.requiredChoice(text, Field.Tone.class)));
        }
        return new Field(
                Keys.text(table, "title", value),
                dataset.id(),
                value,
                figure,
                type,
                unit(table, type),
                isNumber ? thresholds(table) : new Thresholds(null, null, false),
                tones,
                isNumber && table.bool("bar", false),
                link(table, figure == null ? dataset.columns() : Map.of()),
                Keys.inModes(table, modes));
    }

    static Unit unit(Section table, Type type) {
        if (type == Type.TEXT || type == Type.FLAG) {
            return Unit.NUMBER;
        }
        Unit unit = table.choice("unit", type == Type.TIME ? Unit.TIME : Unit.NUMBER);
        if ((unit == Unit.TIME || unit == Unit.AGO) != (type == Type.TIME)) {
            throw table.error(
                    "unit", "does not fit " + type + "; time and ago are for times, and the others for numbers");
        }
        return unit;
    }

    static Thresholds thresholds(Section table) {
        Double warn = Keys.number(table, "warn");
        Double critical = Keys.number(table, "critical");
        boolean below = table.bool("below", false);
        if (warn != null && critical != null && (below ? critical > warn : critical < warn)) {
            throw table.error(
                    "critical", below ? "may not be above warn" : "may not be below warn, unless below = true");
        }
        return new Thresholds(warn, critical, below);
    }

    @Nullable
    Link link(Section owner, Map<String, Type> columns) {
        Section table = owner.section("link");
        if (table.keys().isEmpty()) {
            return null;
        }
        if (table.keys().contains("url")) {
            String url = Keys.template(table, "url", "", columns);
            if (!WEB_PAGE.matcher(url).matches()) {
                throw table.error(
                        "url",
                        "must be like \"https://wiki.example/hosts/{host}\", with columns only after the server");
            }
            return new Link("", Map.of(), url);
        }
        Section values = table.section("set");
        Map<String, String> set = new TreeMap<>();
        values.keys().forEach(name -> set.put(name, Keys.template(values, name, "", columns)));
        Link link = new Link(table.requiredString("dashboard"), set, "");
        links.put(table, link);
        return link;
    }
}
