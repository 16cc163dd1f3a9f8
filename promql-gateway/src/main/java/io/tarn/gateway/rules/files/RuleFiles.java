package io.tarn.gateway.rules.files;

import static java.util.Objects.requireNonNull;

import io.tarn.config.ConfigException;
import io.tarn.config.Glob;
import io.tarn.config.TarnConfig;
import io.tarn.config.TextFiles;
import io.tarn.gateway.template.TemplateException;
import io.tarn.wire.Labels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * One tenant's rule files as they were at one moment. What is wrong with one is a {@link ConfigException} that names its line.
 *
 * @param texts in the order of the settings
 */
public record RuleFiles(Map<Path, String> texts) {

    public static RuleFiles read(List<Path> patterns) {
        Map<Path, String> texts = new LinkedHashMap<>();
        patterns.forEach(
                pattern -> matching(pattern).forEach(file -> texts.put(file.normalize(), TextFiles.read(file))));
        return new RuleFiles(texts);
    }

    private static List<Path> matching(Path pattern) {
        String name = String.valueOf(pattern.getFileName());
        return name.contains("*")
                ? TextFiles.list(requireNonNull(pattern.getParent()), new Glob(name)::matches)
                : List.of(pattern);
    }

    /** A file whose name ends in {@code .toml} has SQL rules. */
    public List<RuleGroup> parse(TarnConfig config) {
        List<RuleGroup> groups = new ArrayList<>();
        texts.forEach((file, text) -> groups.addAll(
                file.toString().toLowerCase(Locale.ROOT).endsWith(".toml")
                        ? SqlRules.read(file, text)
                        : new PrometheusRules(file, config.rules(), config.query()).read(text)));
        return groups;
    }

    /** Checks a label or an annotation. The error is made of the name and what is wrong. */
    static <T> T namedValue(
            String name, String text, Function<String, T> read, BiFunction<String, String, ConfigException> error) {
        if (name.isEmpty() || name.equals(Labels.METRIC_NAME)) {
            throw error.apply(name, "cannot be the name of a label or an annotation");
        }
        try {
            return read.apply(text);
        } catch (TemplateException e) {
            throw error.apply(name, "is no valid template: " + e.getMessage());
        }
    }
}
