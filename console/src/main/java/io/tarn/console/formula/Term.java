package io.tarn.console.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A part of an expression, with its type checked. */
record Term(Type type, Evaluation evaluation) {
    interface Evaluation {
        @Nullable
        Object on(Scope scope);
    }

    @Nullable
    Object on(Scope scope) {
        return Row.cell(evaluation.on(scope));
    }

    /** A missing flag does not. */
    boolean holds(Scope scope) {
        return Boolean.TRUE.equals(on(scope));
    }

    /** Its value for each of the scope's rows that has one. */
    List<Object> onEach(Scope scope) {
        List<Object> values = new ArrayList<>();
        for (Row row : scope.rows()) {
            Object value = on(scope.on(List.of(row)));
            if (value != null) {
                values.add(value);
            }
        }
        return values;
    }

    Term expect(String user, Type... allowed) {
        if (!List.of(allowed).contains(type)) {
            throw new FormulaException(user + " takes "
                    + Stream.of(allowed).map(Type::toString).collect(Collectors.joining(" or ")) + ", not " + type);
        }
        return this;
    }

    /** Missing where this is. */
    Term map(Type result, BiFunction<Object, Scope, Object> function) {
        return new Term(result, scope -> {
            Object value = on(scope);
            return value == null ? null : function.apply(value, scope);
        });
    }

    /** Missing where either is. */
    Term combine(Term other, Type result, BiFunction<Object, Object, Object> function) {
        return new Term(result, scope -> {
            Object left = on(scope);
            Object right = other.on(scope);
            return left == null || right == null ? null : function.apply(left, right);
        });
    }
}
