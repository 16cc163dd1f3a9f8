package io.tarn.console.files;

import io.tarn.config.Section;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A dashboard while files may still change it. */
final class Draft {
    private static final int MAX_ORDER = 1_000_000;
    private static final int USUAL_ORDER = 100;

    Section table;
    final Parts modes = new Parts("mode", DashboardReader.MAX_MODES);
    final Parts variables = new Parts("variable", 20);
    final Parts datasets = new Parts("dataset", 50);
    final Parts blocks = new Parts("block", 50);
    String group;
    int order;
    boolean hidden;

    /** It keeps the place of the one that it overrides, unless it names another. */
    Draft(Section table, @Nullable Draft overridden) {
        this.table = table;
        group = Keys.text(table, "group", overridden == null ? "" : overridden.group);
        order = table.integer("order", overridden == null ? USUAL_ORDER : overridden.order, -MAX_ORDER, MAX_ORDER);
        take(table, false);
    }

    void extend(Section extension) {
        table = extension.over(table);
        group = Keys.text(extension, "group", group);
        order = extension.integer("order", order, -MAX_ORDER, MAX_ORDER);
        take(extension, true);
    }

    private void take(Section section, boolean mayChange) {
        List.of(modes, variables, datasets, blocks).forEach(parts -> parts.take(section, mayChange));
    }

    void regroup(Section change) {
        group = Keys.text(change, "group", change.requiredString("group"));
    }

    void reorder(Section change) {
        if (!change.keys().contains("order")) {
            throw change.error("order", "is missing");
        }
        order = change.integer("order", order, -MAX_ORDER, MAX_ORDER);
    }
}
