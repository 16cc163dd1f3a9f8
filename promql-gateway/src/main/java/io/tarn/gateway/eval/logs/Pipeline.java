package io.tarn.gateway.eval.logs;

import static java.util.Objects.requireNonNullElse;

import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.syntax.LabelFilter;
import io.tarn.gateway.syntax.Quantity;
import io.tarn.gateway.syntax.Stage;
import io.tarn.gateway.syntax.Template;
import io.tarn.wire.InvalidBatchException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** What each stage does to a line. */
final class Pipeline {
    /** Templates in a row could double a line again and again. */
    private static final int MAX_GROWTH = 1 << 20;

    private Pipeline() {}

    static Optional<Line> run(List<Stage> stages, Line line) {
        for (Stage stage : stages) {
            if (!passes(stage, line)) {
                return Optional.empty();
            }
        }
        return Optional.of(line);
    }

    private static boolean passes(Stage stage, Line line) {
        if (stage instanceof Stage.LineFilter filter) {
            return filter.tests().stream().anyMatch(test -> test.matches(line.text())) == filter.positive();
        }
        if (stage instanceof Stage.Filter filter) {
            return holds(filter.filter(), line);
        }
        if (stage instanceof Stage.Unwrap unwrap) {
            String text = line.get(unwrap.label());
            read(unwrap.quantity(), text, line, "SampleExtractionErr").ifPresent(line::setValue);
            return !text.isEmpty();
        }
        change(stage, line);
        return true;
    }

    private static void change(Stage stage, Line line) {
        if (stage instanceof Stage.Json json) {
            JsonFields.extract(json.paths(), line);
        } else if (stage instanceof Stage.Logfmt logfmt) {
            LogfmtFields.extract(logfmt, line);
        } else if (stage instanceof Stage.Regexp regexp) {
            com.google.re2j.Matcher found = regexp.regex().matcher(line.text());
            if (found.find()) {
                regexp.regex()
                        .namedGroups()
                        .forEach((name, group) -> line.extract(name, requireNonNullElse(found.group(group), "")));
            }
        } else if (stage instanceof Stage.Captures captures) {
            captures.pattern().capture(line.text(), line::extract);
        } else if (stage instanceof Stage.Select select) {
            select(select, line);
        } else if (stage instanceof Stage.LineFormat format) {
            line.setText(render(format.template(), line));
        } else if (stage instanceof Stage.LabelFormat format) {
            format(format, line);
        } else if (line.get(Stage.DETECTED_LEVEL).isEmpty()) {
            line.set(Stage.DETECTED_LEVEL, line.event().level());
        }
    }

    /** A label that is no number keeps its line, with an error that only a filter on text can remove. */
    private static boolean holds(LabelFilter filter, Line line) {
        if (filter instanceof LabelFilter.Text text) {
            return text.matcher().matches(line.get(text.matcher().name()));
        }
        if (filter instanceof LabelFilter.Junction junction) {
            for (LabelFilter part : junction.parts()) {
                if (holds(part, line) != junction.needsAll()) {
                    return !junction.needsAll();
                }
            }
            return junction.needsAll();
        }
        LabelFilter.Comparison comparison = (LabelFilter.Comparison) filter;
        String text = line.get(comparison.label());
        OptionalDouble number = read(comparison.quantity(), text, line, "LabelFilterErr");
        return number.isPresent()
                ? comparison.operator().apply(number.getAsDouble(), comparison.limit()) != 0
                : !text.isEmpty();
    }

    private static OptionalDouble read(Quantity quantity, String text, Line line, String errorKind) {
        OptionalDouble number = quantity.parse(text);
        if (number.isEmpty() && !text.isEmpty()) {
            line.fail(
                    errorKind,
                    "cannot read " + InvalidBatchException.quote(text) + " as "
                            + (quantity == Quantity.BYTES ? "" : "a ")
                            + quantity.name().toLowerCase(Locale.ROOT));
        }
        return number;
    }

    private static void select(Stage.Select select, Line line) {
        line.map().entrySet().removeIf(label -> {
            String name = label.getKey();
            boolean listed = select.names().contains(name)
                    || select.matchers().stream()
                            .anyMatch(matcher -> matcher.name().equals(name) && matcher.matches(label.getValue()));
            return select.keeps() ? !listed && !name.equals(Line.ERROR) && !name.equals(Line.ERROR_DETAILS) : listed;
        });
        if (!line.hasFailed()) {
            line.set(Line.ERROR_DETAILS, "");
        }
    }

    /** Every template sees the labels from before the stage. */
    private static void format(Stage.LabelFormat format, Line line) {
        Map<String, String> values = new HashMap<>();
        long length = 0;
        for (Map.Entry<String, Template> template : format.templates().entrySet()) {
            String value = render(template.getValue(), line);
            length += value.length();
            checkLength(length, line);
            values.put(template.getKey(), value);
        }
        format.renames().forEach((name, old) -> {
            if (!line.get(old).isEmpty()) {
                values.put(name, line.get(old));
            }
        });
        line.map().keySet().removeAll(format.renames().values());
        values.forEach(line::set);
    }

    private static String render(Template template, Line line) {
        StringBuilder text = new StringBuilder(template.texts().get(0));
        for (int i = 0; i < template.fields().size(); i++) {
            String field = template.fields().get(i);
            text.append(field.equals(Template.LINE) ? line.text() : line.get(field))
                    .append(template.texts().get(i + 1));
            checkLength(text.length(), line);
        }
        return text.toString();
    }

    private static void checkLength(long length, Line line) {
        if (length > MAX_GROWTH + (long) line.event().message().length()) {
            throw QueryException.execution("a template makes a line more than " + MAX_GROWTH + " characters longer");
        }
    }
}
