package io.tarn.console.files;

import static java.util.Objects.requireNonNull;

import io.tarn.config.Durations;
import io.tarn.config.Section;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Link;
import io.tarn.console.schema.Variable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes dashboards of drafts. */
final class DashboardReader {
    static final int MAX_MODES = 8;
    private static final List<String> USUAL_PRESETS = List.of("5m", "15m", "30m", "1h", "6h", "24h", "7d", "30d");
    private static final Duration SHORTEST_RANGE = Duration.ofMinutes(1);
    private static final Duration LONGEST_RANGE = Duration.ofDays(3660);

    private final QueryCheck check;
    private final Map<Section, Link> links = new LinkedHashMap<>();

    DashboardReader(QueryCheck check) {
        this.check = check;
    }

    Dashboard read(Draft draft) {
        Section table = draft.table;
        Set<String> modeIds = draft.modes.idsWithHidden();
        List<Variable> variables = draft.variables.all().stream()
                .map(part -> VariableReader.read(part.id(), part.table(), modeIds))
                .toList();
        DatasetReader datasets = new DatasetReader(draft.datasets, variables, check);
        BlockReader blocks = new BlockReader(datasets, modeIds, links);
        if (draft.blocks.all().isEmpty()) {
            throw table.error("blocks", "is missing; a dashboard needs one at least");
        }
        String range = table.string("range").orElse("");
        List<String> presets = table.keys().contains("presets") ? Keys.list(table, "presets", 20) : USUAL_PRESETS;
        presets.forEach(preset -> checkDuration(table, "presets", preset, SHORTEST_RANGE, LONGEST_RANGE, ""));
        if (!range.isEmpty()) {
            checkDuration(table, "range", range, SHORTEST_RANGE, LONGEST_RANGE, "");
        }
        String refresh = table.string("refresh").orElse("30s");
        if (!refresh.equals("live") && !refresh.equals("off")) {
            checkDuration(table, "refresh", refresh, Duration.ofSeconds(5), Duration.ofDays(1), "live, off or ");
        }
        String id = Keys.id(table);
        return new Dashboard(
                id,
                Keys.text(table, "title", id),
                Keys.text(table, "description", ""),
                draft.group,
                draft.order,
                range,
                presets,
                refresh,
                draft.modes.all().stream()
                        .map(mode -> new Dashboard.Mode(mode.id(), Keys.text(mode.table(), "title", mode.id())))
                        .toList(),
                variables,
                datasets.all(),
                draft.blocks.all().stream()
                        .map(blocks::read)
                        .flatMap(block -> block.within(draft.modes.ids()).stream())
                        .toList());
    }

    private static void checkDuration(
            Section table, String key, String text, Duration least, Duration most, String others) {
        if (Durations.parse(text)
                .filter(found -> found.compareTo(least) >= 0 && found.compareTo(most) <= 0)
                .isEmpty()) {
            throw table.error(
                    key,
                    "must be " + others + "a duration from " + Durations.format(least) + " to "
                            + Durations.format(most));
        }
    }

    /** A built-in link is left out, since a site may override the dashboard that it leads to. */
    void checkLinks(List<Dashboard> all, Set<Path> siteFiles) {
        Map<String, Dashboard> byId = all.stream().collect(Collectors.toMap(Dashboard::id, dashboard -> dashboard));
        links.forEach((table, link) -> {
            if (siteFiles.stream().noneMatch(file -> table.position("dashboard").startsWith(file + ":"))) {
                return;
            }
            Dashboard target = requireNonNull(
                    byId.get(Keys.oneOf(table, "dashboard", link.dashboard(), "dashboard", byId.keySet())));
            List<String> known = Stream.concat(
                            Stream.of("mode"), target.variables().stream().map(Variable::id))
                    .toList();
            link.set().keySet().forEach(name -> Keys.oneOf(table, "set", name, "variable of " + target.id(), known));
        });
    }
}
