package io.tarn.console.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reads an expression by recursive descent. */
final class FormulaParser {
    private static final int MAX_LENGTH = 500;
    private static final int MAX_DEPTH = 20;
    private static final Pattern TOKEN =
            Pattern.compile("\\d+(\\.\\d+)?([eE][-+]?\\d+)?|\\$?[A-Za-z_]\\w*|'[^']*'|\"[^\"]*\"|[<>=!]=|\\S");

    private final Deque<String> tokens = new ArrayDeque<>();
    private final Names names;
    private boolean overGroup;
    private int depth;

    FormulaParser(String text, Names names, boolean overGroup) {
        if (text.length() > MAX_LENGTH) {
            throw new FormulaException("it is longer than " + MAX_LENGTH + " characters");
        }
        TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group()));
        this.names = names;
        this.overGroup = overGroup;
    }

    Term whole() {
        Term term = expression();
        if (!tokens.isEmpty()) {
            throw unexpected("an operator or the end");
        }
        return term;
    }

    private Term expression() {
        if (++depth > MAX_DEPTH) {
            throw new FormulaException("it nests deeper than " + MAX_DEPTH);
        }
        Term term = chain(Set.of("or"), () -> chain(Set.of("and"), this::negation));
        depth--;
        return term;
    }

    private Term negation() {
        return take("not") ? Operators.not(negation()) : chain(Operators.COMPARISONS.keySet(), this::sum);
    }

    private Term sum() {
        return chain(Set.of("+", "-"), () -> chain(Set.of("*", "/"), this::signed));
    }

    private Term chain(Set<String> operators, Supplier<Term> operand) {
        Term left = operand.get();
        while (operators.contains(peek())) {
            left = Operators.apply(tokens.removeFirst(), left, operand.get());
        }
        return left;
    }

    private Term signed() {
        return take("-") ? Operators.apply("-", new Term(Type.NUMBER, scope -> 0), signed()) : primary();
    }

    private Term primary() {
        if (take("(")) {
            Term inner = expression();
            expect(")");
            return inner;
        }
        if (!peek().matches("(?s)\\w.*|[$'\"].+")) {
            throw unexpected("a column, a number, a text in quotes or a function");
        }
        String token = tokens.removeFirst();
        if (Character.isDigit(token.charAt(0))) {
            double number = Double.parseDouble(token);
            return new Term(Type.NUMBER, scope -> number);
        }
        if (token.startsWith("'") || token.startsWith("\"")) {
            String text = token.substring(1, token.length() - 1);
            return new Term(Type.TEXT, scope -> text);
        }
        if (take("(")) {
            return call(token);
        }
        return token.startsWith("$") ? variable(token.substring(1)) : column(token);
    }

    private Term variable(String id) {
        if (!names.variables().contains(id)) {
            throw new FormulaException("there is no variable " + id);
        }
        return new Term(Type.TEXT, scope -> scope.variables().get(id));
    }

    private Term column(String name) {
        Type type = names.columns().get(name);
        if (type == null) {
            throw new FormulaException("there is no column " + name + "; there are "
                    + String.join(", ", new TreeSet<>(names.columns().keySet())));
        }
        if (overGroup) {
            throw new FormulaException(
                    "there are many rows, so write such as max(" + name + ") or first(" + name + ")");
        }
        return new Term(type, scope -> scope.rows().get(0).get(name));
    }

    private Term call(String name) {
        if (name.startsWith("$") && !names.statistics().contains(name.substring(1))) {
            throw new FormulaException(name + " is no variable of the kind statistic");
        }
        if (!Summaries.isOne(name)) {
            return RowFunctions.call(name, arguments());
        }
        if (!overGroup) {
            return Summaries.ofSeries(name, arguments());
        }
        overGroup = false;
        List<Term> arguments = arguments();
        overGroup = true;
        return Summaries.ofRows(name, arguments);
    }

    private List<Term> arguments() {
        List<Term> arguments = new ArrayList<>();
        if (!take(")")) {
            do {
                arguments.add(expression());
            } while (take(","));
            expect(")");
        }
        return arguments;
    }

    private String peek() {
        return tokens.isEmpty() ? "" : tokens.getFirst();
    }

    private boolean take(String token) {
        boolean found = peek().equals(token);
        if (found) {
            tokens.removeFirst();
        }
        return found;
    }

    private void expect(String token) {
        if (!take(token)) {
            throw unexpected(token);
        }
    }

    private FormulaException unexpected(String wanted) {
        return new FormulaException("expected " + wanted + ", not " + (tokens.isEmpty() ? "the end" : peek()));
    }
}
