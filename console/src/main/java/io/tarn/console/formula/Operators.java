package io.tarn.console.formula;

import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;

/** Arithmetic, comparisons and logic. */
final class Operators {
    static final Map<String, IntPredicate> COMPARISONS = Map.of(
            "==", order -> order == 0,
            "!=", order -> order != 0,
            "<", order -> order < 0,
            "<=", order -> order <= 0,
            ">", order -> order > 0,
            ">=", order -> order >= 0);

    private Operators() {}

    static Term not(Term operand) {
        operand.expect("not", Type.FLAG);
        return new Term(Type.FLAG, scope -> !operand.holds(scope));
    }

    static Term apply(String operator, Term left, Term right) {
        IntPredicate comparison = COMPARISONS.get(operator);
        if (comparison != null) {
            left.expect(operator, Type.NUMBER, Type.TEXT, Type.TIME, Type.FLAG);
            right.expect(operator + " after " + left.type(), left.type());
            return left.combine(right, Type.FLAG, (one, other) -> comparison.test(Row.compare(one, other)));
        }
        if (operator.equals("and") || operator.equals("or")) {
            left.expect(operator, Type.FLAG);
            right.expect(operator, Type.FLAG);
            boolean both = operator.equals("and");
            return new Term(Type.FLAG, scope -> left.holds(scope) == both ? right.holds(scope) : !both);
        }
        DoubleBinaryOperator arithmetic =
                switch (operator) {
                    case "+" -> (one, other) -> one + other;
                    case "-" -> (one, other) -> one - other;
                    case "*" -> (one, other) -> one * other;
                    default -> (one, other) -> one / other;
                };
        return left.expect(operator, Type.NUMBER)
                .combine(
                        right.expect(operator, Type.NUMBER),
                        Type.NUMBER,
                        (one, other) -> arithmetic.applyAsDouble((Double) one, (Double) other));
    }
}
