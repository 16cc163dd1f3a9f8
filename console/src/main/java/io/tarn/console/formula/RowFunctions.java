package io.tarn.console.formula;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The functions of single values. */
final class RowFunctions {
    private static final Map<String, Integer> ARITIES =
            new TreeMap<>(Map.of("abs", 1, "age", 1, "present", 1, "contains", 2, "coalesce", 2, "if", 3));

    private RowFunctions() {}

    static Term call(String name, List<Term> arguments) {
        Integer arity = ARITIES.get(name);
        if (arity == null) {
            throw new FormulaException("there is no function " + name + "; there are "
                    + String.join(", ", ARITIES.keySet()) + ", " + String.join(", ", Summaries.NAMES));
        }
        checkCount(name, arguments, arity);
        Term first = arguments.get(0);
        Term last = arguments.get(arity - 1);
        return switch (name) {
            case "abs" -> first.expect(name, Type.NUMBER).map(Type.NUMBER, (value, scope) -> Math.abs((Double) value));
            case "age" ->
                first.expect(name, Type.TIME)
                        .map(Type.NUMBER, (time, scope) -> ((double) scope.nowMillis() - (Double) time) / 1000);
            case "present" -> new Term(Type.FLAG, scope -> first.on(scope) != null);
            case "contains" ->
                first.expect(name, Type.TEXT)
                        .combine(last.expect(name, Type.TEXT), Type.FLAG, (text, part) -> ((String) text)
                                .contains((String) part));
            case "coalesce" ->
                new Term(
                        last.expect("coalesce after " + first.type(), first.type())
                                .type(),
                        scope -> {
                            Object value = first.on(scope);
                            return value != null ? value : last.on(scope);
                        });
            default -> choice(first.expect("the condition of if", Type.FLAG), arguments.get(1), last);
        };
    }

    private static Term choice(Term condition, Term then, Term otherwise) {
        otherwise.expect("if after " + then.type(), then.type());
        return new Term(then.type(), scope -> (condition.holds(scope) ? then : otherwise).on(scope));
    }

    static void checkCount(String name, List<Term> arguments, int count) {
        if (arguments.size() != count) {
            throw new FormulaException(name + " takes " + count + (count == 1 ? " argument" : " arguments"));
        }
    }
}
