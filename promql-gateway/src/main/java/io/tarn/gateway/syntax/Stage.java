package io.tarn.gateway.syntax;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** One step of a log pipeline. */
public sealed interface Stage {
    String DETECTED_LEVEL = "detected_level";

    /** Keeps the lines that pass any of the tests, or those that pass none. */
    record LineFilter(boolean positive, List<LineTest> tests) implements Stage {}

    /**
     * {@code json}.
     *
     * @param paths by label, each a list of field names and array indexes; none for every field
     */
    record Json(Map<String, List<String>> paths) implements Stage {}

    /**
     * {@code logfmt}.
     *
     * @param keys by label; none for every key
     */
    record Logfmt(boolean strict, Map<String, String> keys) implements Stage {}

    /** {@code | regexp}: a label for each named group. */
    record Regexp(com.google.re2j.Pattern regex) implements Stage {}

    /** {@code pattern}. */
    record Captures(LinePattern pattern) implements Stage {}

    /** A label filter. */
    record Filter(LabelFilter filter) implements Stage {}

    /** {@code | keep} or {@code | drop}: of these names whatever their value, and of those whose value matches. */
    record Select(boolean keeps, Set<String> names, List<LabelMatcher> matchers) implements Stage {}

    /** {@code line_format}. */
    record LineFormat(Template template) implements Stage {}

    /** {@code label_format}. Both maps are by the label that is set. */
    record LabelFormat(Map<String, String> renames, Map<String, Template> templates) implements Stage {}

    /** Makes a label's value the line's sample. */
    record Unwrap(String label, Quantity quantity) implements Stage {}

    /** Adds the line's severity as {@link #DETECTED_LEVEL}. It comes first in the queries that name that label. */
    record DetectLevel() implements Stage {}
}
