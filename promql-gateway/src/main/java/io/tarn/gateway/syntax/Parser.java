package io.tarn.gateway.syntax;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Parses PromQL by precedence climbing, and checks types as it goes. */
public final class Parser {
    private final TokenCursor tokens;
    private final SelectorParser selectors;
    private final ModifierParser modifiers;
    private final MatchingParser matchings;

    /** Operators in a row nest in the tree though not in the text, so the tree's height is counted too. */
    private final IdentityHashMap<Expression, Integer> heights = new IdentityHashMap<>();

    private Parser(String query, QueryTimes times, int maxDepth) {
        tokens = new TokenCursor(query, maxDepth);
        selectors = new SelectorParser(tokens);
        modifiers = new ModifierParser(tokens, times);
        matchings = new MatchingParser(tokens, selectors);
    }

    /** Throws {@link SyntaxException}. */
    public static Expression parse(String query, QueryTimes times, int maxDepth) {
        Parser parser = new Parser(query, times, maxDepth);
        Expression expression = parser.expression(0);
        parser.expectEnd("an operator or the end of the query");
        return expression;
    }

    /** A selector with no range or modifier, as in {@code match[]}. */
    public static List<LabelMatcher> parseSelector(String selector) {
        Parser parser = new Parser(selector, QueryTimes.instant(0), 1);
        List<LabelMatcher> matchers = parser.selectors.selector();
        parser.expectEnd("the end of the selector");
        return matchers;
    }

    private void expectEnd(String expected) {
        if (tokens.peek().kind() != Token.Kind.END) {
            throw tokens.unexpected(expected);
        }
    }

    private Expression expression(int leastPrecedence) {
        return tokens.nested(() -> {
            Expression left = signed();
            for (var next = operator();
                    next.isPresent() && next.get().precedence() >= leastPrecedence;
                    next = operator()) {
                Token symbol = tokens.next();
                Matching matching = matchings.parse();
                Expression right = expression(next.get().rightPrecedence());
                ValueType type = matchings.check(symbol, next.get(), matching, left.type(), right.type());
                left = measured(new Expression.Binary(type, next.get(), matching, left, right));
            }
            return left;
        });
    }

    private Optional<BinaryOperator> operator() {
        Token token = tokens.peek();
        if (token.is("</") || token.is(">/")) {
            throw tokens.error(token, token.text() + " trims native histograms, which are not supported");
        }
        return BinaryOperator.of(token);
    }

    private Expression measured(Expression node) {
        int height = 1
                + node.children().stream()
                        .mapToInt(child -> heights.getOrDefault(child, 1))
                        .max()
                        .orElse(0);
        tokens.checkDepth(height);
        heights.put(node, height);
        return node;
    }

    private Expression signed() {
        Token sign = tokens.peek();
        if (!tokens.accept("-") && !tokens.accept("+")) {
            return measured(modifiers.parse(measured(primary()), sign.is("(")));
        }
        Expression operand = expression(BinaryOperator.POWER.precedence());
        if (operand.type() != ValueType.SCALAR && operand.type() != ValueType.VECTOR) {
            throw tokens.error(
                    sign,
                    "a sign needs a scalar or an instant vector, not a "
                            + operand.type().description());
        }
        if (sign.is("+")) {
            return operand;
        }
        return operand instanceof Expression.NumberLiteral number
                ? new Expression.NumberLiteral(-number.value())
                : measured(new Expression.Binary(
                        operand.type(),
                        BinaryOperator.MULTIPLY,
                        MatchingParser.PLAIN,
                        new Expression.NumberLiteral(-1),
                        operand));
    }

    private Expression primary() {
        Token first = tokens.peek();
        Token second = tokens.peek(1);
        if (first.kind() == Token.Kind.NUMBER) {
            return new Expression.NumberLiteral(tokens.number());
        }
        if (first.kind() == Token.Kind.STRING) {
            return new Expression.StringLiteral(tokens.next().text());
        }
        if (tokens.accept("inf") || tokens.accept("nan")) {
            return new Expression.NumberLiteral(first.is("inf") ? Double.POSITIVE_INFINITY : Double.NaN);
        }
        if (tokens.accept("(")) {
            Expression inner = expression(0);
            tokens.expect(")");
            return inner;
        }
        Optional<Aggregator> aggregator = Aggregator.of(first);
        if (aggregator.isPresent() && (second.is("(") || second.is("by") || second.is("without"))) {
            return aggregation(aggregator.get());
        }
        if (first.kind() == Token.Kind.WORD && second.is("(")) {
            return call();
        }
        if (first.kind() != Token.Kind.WORD && !first.is("{")) {
            throw tokens.unexpected("an expression");
        }
        return new Expression.Selector(selectors.selector(), Expression.Shift.NONE);
    }

    private Expression aggregation(Aggregator operator) {
        Token name = tokens.next();
        Optional<Grouping> before = grouping();
        List<ValueType> types = operator.parameterTypes();
        List<Expression> arguments = arguments(name, types.size(), types.size(), types::get);
        return new Expression.Aggregation(
                operator, before.or(this::grouping).orElse(new Grouping(false, List.of())), arguments);
    }

    private Optional<Grouping> grouping() {
        return tokens.peek().is("by") || tokens.peek().is("without")
                ? Optional.of(new Grouping(tokens.next().is("without"), selectors.labelList()))
                : Optional.empty();
    }

    private Expression call() {
        Token name = tokens.next();
        Builtin function = Builtin.of(name.text())
                .orElseThrow(() -> tokens.error(
                        name,
                        switch (name.text()) {
                            case "info" -> "the function info is not supported";
                            case "holt_winters" -> "holt_winters is now called double_exponential_smoothing";
                            default -> "unknown function with name " + name.describe();
                        }));
        return new Expression.Call(
                function,
                arguments(name, function.leastArguments(), function.mostArguments(), function::parameterType));
    }

    private List<Expression> arguments(Token name, int least, int most, IntFunction<ValueType> typeOf) {
        tokens.expect("(");
        List<Token> starts = new ArrayList<>();
        List<Expression> arguments = tokens.list(")", () -> {
            starts.add(tokens.peek());
            return expression(0);
        });
        if (arguments.size() < least || arguments.size() > most) {
            String wanted =
                    least == most ? "" + least : arguments.size() < least ? "at least " + least : "at most " + most;
            throw tokens.error(
                    name,
                    "expected " + wanted + " argument(s) in call to " + name.describe() + ", got " + arguments.size());
        }
        for (int i = 0; i < arguments.size(); i++) {
            if (arguments.get(i).type() != typeOf.apply(i)) {
                throw tokens.error(
                        starts.get(i),
                        "expected type " + typeOf.apply(i).description() + " in call to " + name.describe() + ", got "
                                + arguments.get(i).type().description());
            }
        }
        return arguments;
    }
}
