package io.tarn.console.schema;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One panel of a dashboard.
 *
 * @param width in twelfths of the page
 * @param dataset empty for a query shell
 * @param empty what it says when there are no rows
 * @param fields a strip's figures, a table's columns, or what tells a host
 * @param sort the column that a table is sorted by at first, after a minus sign for descending order
 */
public record Block(
        String id,
        Kind type,
        String title,
        String description,
        int width,
        List<String> inModes,
        String dataset,
        String empty,
        List<Field> fields,
        String sort,
        @Nullable Link link,
        @Nullable Chart chart) {

    /** Without what is shown in none of these modes. */
    public Optional<Block> within(List<String> modes) {
        Predicate<List<String>> isShown = own -> own.isEmpty() || !Collections.disjoint(own, modes);
        List<Field> shown =
                fields.stream().filter(field -> isShown.test(field.inModes())).toList();
        return isShown.test(inModes) && shown.isEmpty() == fields.isEmpty()
                ? Optional.of(new Block(
                        id, type, title, description, width, inModes, dataset, empty, shown, sort, link, chart))
                : Optional.empty();
    }

    /** The console has a renderer for each. */
    public enum Kind {
        KPI_STRIP,
        TABLE,
        TIME_SERIES,
        LOG_TABLE,
        ALERT_TABLE,
        HOST_IDENTITY,
        RECENT_UPLOADS,
        QUERY_SHELL
    }

    /**
     * How a time series is drawn.
     *
     * @param series the column with the points
     * @param legend a text in which {@code {column}} stands for a cell
     */
    public record Chart(
            String series,
            String legend,
            Unit unit,
            Style style,
            boolean stacked,
            @Nullable Double min,
            @Nullable Double max,
            Thresholds thresholds) {}

    public enum Style {
        LINES,
        AREA,
        BARS
    }
}
