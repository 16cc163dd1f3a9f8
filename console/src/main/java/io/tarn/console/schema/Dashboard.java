package io.tarn.console.schema;

import java.util.List;
import java.util.Optional;

/**
 * One tab of the console.
 *
 * @param group the menu that it stands in, or empty
 * @param range how far back it looks at first, or empty if it has no control for time
 * @param refresh a duration, {@code live} or {@code off}
 */
public record Dashboard(
        String id,
        String title,
        String description,
        String group,
        int order,
        String range,
        List<String> presets,
        String refresh,
        List<Mode> modes,
        List<Variable> variables,
        List<Dataset> datasets,
        List<Block> blocks) {

    /** One of several ways to see a dashboard. Blocks, figures and columns name those that they are in. */
    public record Mode(String id, String title) {}

    public Optional<Dataset> dataset(String name) {
        return datasets.stream().filter(found -> found.id().equals(name)).findFirst();
    }

    public Optional<Variable> variable(String name) {
        return variables.stream().filter(found -> found.id().equals(name)).findFirst();
    }
}
