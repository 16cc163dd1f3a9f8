package io.tarn.gateway.syntax;

import io.tarn.wire.Labels;
import java.util.List;

/**
 * The labels of {@code by} and {@code on}, or of {@code without} and {@code ignoring}.
 *
 * @param without whether these labels, and {@code __name__}, are the ones to drop rather than those to keep
 */
public record Grouping(boolean without, List<String> labels) {
    /** All series are one group, with no labels. */
    public static final Grouping BY_NOTHING = new Grouping(false, List.of());

    /** The labels of the group to which a series belongs. */
    public Labels of(Labels series) {
        return series.filter(this::keeps);
    }

    private boolean keeps(String name) {
        return without ? !name.equals(Labels.METRIC_NAME) && !labels.contains(name) : labels.contains(name);
    }

    @Override
    public String toString() {
        return (without ? "without (" : "by (") + String.join(", ", labels) + ")";
    }
}
