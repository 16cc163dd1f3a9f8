package io.tarn.console.files;

import io.tarn.config.Section;
import io.tarn.console.formula.Type;
import io.tarn.console.schema.Block;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.Field;
import io.tarn.console.schema.Link;
import io.tarn.console.schema.Source;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a dashboard's {@code [[blocks]]}. Each type takes only the keys that mean something to it. */
final class BlockReader {
    private static final int FULL_WIDTH = 12;
    private static final int MAX_FIELDS = 30;

    /** These blocks have columns of their own. */
    private static final Map<Block.Kind, Source> SOURCES = Map.of(
            Block.Kind.LOG_TABLE, Source.LOGS,
            Block.Kind.ALERT_TABLE, Source.ALERTS,
            Block.Kind.RECENT_UPLOADS, Source.UPLOADS);

    private final DatasetReader datasets;
    private final Set<String> modes;
    private final FieldReader fields;

    /** Each link to a dashboard is noted, to be checked once all are known. */
    BlockReader(DatasetReader datasets, Set<String> modes, Map<Section, Link> links) {
        this.datasets = datasets;
        this.modes = modes;
        this.fields = new FieldReader(datasets, modes, links);
    }

    Block read(Parts.Part part) {
        Section table = part.table();
        Block.Kind type = table.requiredChoice("type", Block.Kind.class);
        Dataset dataset = type == Block.Kind.QUERY_SHELL ? null : dataset(table, type);
        boolean isTable = type == Block.Kind.TABLE;
        return new Block(
                part.id(),
                type,
                Keys.text(table, "title", ""),
                Keys.text(table, "description", ""),
                table.integer("width", FULL_WIDTH, 2, FULL_WIDTH),
                Keys.inModes(table, modes),
                dataset == null ? "" : dataset.id(),
                Keys.text(table, "empty", ""),
                dataset == null ? List.of() : fields(part, type, dataset),
                dataset != null && isTable ? sort(table, dataset) : "",
                dataset != null && isTable ? fields.link(table, dataset.columns()) : null,
                dataset != null && type == Block.Kind.TIME_SERIES ? chart(table, dataset) : null);
    }

    private Dataset dataset(Section table, Block.Kind type) {
        Dataset dataset = datasets.named(table, "dataset", table.requiredString("dataset"));
        Source needed = SOURCES.get(type);
        if (needed != null
                && (dataset.source() != needed || !dataset.transforms().isEmpty())) {
            throw table.error(
                    "dataset", "must have the source " + needed.name().toLowerCase(Locale.ROOT) + " and no transforms");
        }
        return dataset;
    }

    private List<Field> fields(Parts.Part part, Block.Kind type, Dataset dataset) {
        if (type != Block.Kind.KPI_STRIP && type != Block.Kind.TABLE && type != Block.Kind.HOST_IDENTITY) {
            return List.of();
        }
        String key = type == Block.Kind.KPI_STRIP ? "kpis" : "columns";
        List<Section> tables = part.sections(key, MAX_FIELDS);
        if (tables.isEmpty()) {
            throw part.table().error(key, "is missing");
        }
        return tables.stream()
                .map(table ->
                        type == Block.Kind.KPI_STRIP ? fields.figure(table, dataset) : fields.column(table, dataset))
                .toList();
    }

    private static String sort(Section table, Dataset dataset) {
        Optional<String> sort = table.string("sort");
        sort.ifPresent(text -> Keys.plainColumn(table, "sort", text.replaceFirst("^-", ""), dataset.columns()));
        return sort.orElse("");
    }

    private static Block.Chart chart(Section table, Dataset dataset) {
        String series = table.string("series").orElse("points");
        if (Keys.column(table, "series", series, dataset.columns()) != Type.SERIES) {
            throw table.error("series", "must name a column of series");
        }
        Double min = Keys.number(table, "min");
        Double max = Keys.number(table, "max");
        if (min != null && max != null && max <= min) {
            throw table.error("max", "must be above min");
        }
        return new Block.Chart(
                series,
                Keys.template(
                        table, "legend", dataset.columns().containsKey("name") ? "{name}" : "", dataset.columns()),
                FieldReader.unit(table, Type.SERIES),
                table.choice("style", Block.Style.LINES),
                table.bool("stacked", false),
                min,
                max,
                FieldReader.thresholds(table));
    }
}
