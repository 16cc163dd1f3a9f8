package io.tarn.console.formula;

import java.util.List;
import java.util.stream.Stream;

/** The functions of many values: of a group's rows, or within one row of a series' points. */
final class Summaries {
    static final List<String> NAMES = Stream.concat(Stream.of("count", "first", "last"), Statistic.labels().stream())
            .toList();

    private Summaries() {}

    static boolean isOne(String name) {
        return name.startsWith("$") || NAMES.contains(name);
    }

    static Term ofSeries(String name, List<Term> arguments) {
        RowFunctions.checkCount(name + " within one row", arguments, 1);
        return arguments.get(0).expect(name + " within one row", Type.SERIES).map(Type.NUMBER, (series, scope) -> {
            double[] values = ((Points) series).values();
            return switch (name) {
                case "count" -> (double) values.length;
                case "first", "last" ->
                    values.length == 0 ? Double.NaN : values[name.equals("first") ? 0 : values.length - 1];
                default -> statistic(name, scope).of(values);
            };
        });
    }

    static Term ofRows(String name, List<Term> arguments) {
        if (name.equals("count") && arguments.isEmpty()) {
            return new Term(Type.NUMBER, scope -> scope.rows().size());
        }
        RowFunctions.checkCount(name, arguments, 1);
        Term cell = arguments.get(0);
        return switch (name) {
            case "count" ->
                new Term(Type.NUMBER, scope -> cell.onEach(scope).stream()
                        .filter(value -> !Boolean.FALSE.equals(value))
                        .count());
            case "first", "last" ->
                new Term(cell.type(), scope -> {
                    List<Object> values = cell.onEach(scope);
                    return values.isEmpty() ? null : values.get(name.equals("first") ? 0 : values.size() - 1);
                });
            case "min", "max" -> across(name, cell.expect(name, Type.NUMBER, Type.TIME, Type.SERIES));
            default -> across(name, cell.expect(name, Type.NUMBER, Type.SERIES));
        };
    }

    private static Term across(String name, Term cell) {
        return new Term(cell.type(), scope -> {
            Stream<Object> values = cell.onEach(scope).stream();
            Statistic statistic = statistic(name, scope);
            return cell.type() == Type.SERIES
                    ? Points.across(values.map(Points.class::cast).toList(), statistic)
                    : (Object)
                            statistic.of(values.mapToDouble(Double.class::cast).toArray());
        });
    }

    private static Statistic statistic(String name, Scope scope) {
        return Statistic.named(name.startsWith("$") ? scope.variables().getOrDefault(name.substring(1), "") : name)
                .orElseThrow();
    }
}
