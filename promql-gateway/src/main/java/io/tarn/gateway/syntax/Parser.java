package io.tarn.gateway.syntax;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/** Parses PromQL, and LogQL's metric queries, by precedence climbing, and checks types as it goes. */
public final class Parser {
    private static final Set<Builtin> LOGQL_FUNCTIONS =
            EnumSet.of(Builtin.VECTOR, Builtin.LABEL_REPLACE, Builtin.SORT, Builtin.SORT_DESC);

    private final Language language;
    private final TokenCursor tokens;
    private final LogRangeParser logs;
    private final SelectorParser selectors;
    private final ModifierParser modifiers;
    private final MatchingParser matchings;

    /** Operators in a row nest in the tree though not in the text, so the tree's height is counted too. */
    private final IdentityHashMap<Expression, Integer> heights = new IdentityHashMap<>();

    private Parser(String query, Language language, QueryTimes times, int maxDepth) {
        this.language = language;
        tokens = new TokenCursor(query, language, maxDepth);
        selectors = new SelectorParser(tokens);
        logs = new LogRangeParser(tokens, selectors, times);
        modifiers = new ModifierParser(tokens, times);
        matchings = new MatchingParser(tokens, selectors);
    }

    /** Throws {@link SyntaxException}. */
    public static Expression parse(String query, QueryTimes times, int maxDepth) {
        Parser parser = new Parser(query, Language.PROMQL, times, maxDepth);
        Expression expression = parser.expression(0);
        parser.expectEnd("an operator or the end of the query");
        return expression;
    }

    /** Gives {@link Expression.Lines}, a vector or a scalar. Throws {@link SyntaxException}. */
    public static Expression parseLogQl(String query, QueryTimes times, int maxDepth) {
        Parser parser = new Parser(query, Language.LOGQL, times, maxDepth);
        boolean isLines = parser.logs.isAtLogQuery();
        Expression expression = isLines ? new Expression.Lines(parser.logs.logQuery()) : parser.expression(0);
        parser.expectEnd((isLines ? "a line filter, a stage" : "an operator") + " or the end of the query");
        if (expression.type() == ValueType.STRING) {
            throw new SyntaxException(query, 0, "a string is no query; begin with a stream selector");
        }
        return expression;
    }

    /** A selector with no range or modifier. */
    public static List<LabelMatcher> parseSelector(String selector) {
        return parseSelectors(List.of(selector)).get(0);
    }

    /** Those of {@code match[]}. Their regular expressions are bounded together. */
    public static List<List<LabelMatcher>> parseSelectors(List<String> selectors) {
        List<List<LabelMatcher>> parsed = new ArrayList<>();
        TokenCursor earlier = null;
        for (String selector : selectors) {
            Parser parser = new Parser(selector, Language.PROMQL, QueryTimes.instant(0), 1);
            if (earlier != null) {
                parser.tokens.continueFrom(earlier);
            }
            parsed.add(parser.selectors.selector());
            parser.expectEnd("the end of the selector");
            earlier = parser.tokens;
        }
        return parsed;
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
            Expression primary = measured(primary());
            return language == Language.LOGQL ? primary : measured(modifiers.parse(primary, sign.is("(")));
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
        if (language == Language.LOGQL) {
            return logCall(first, second);
        }
        if (first.kind() == Token.Kind.WORD && second.is("(")) {
            return call();
        }
        if (first.kind() != Token.Kind.WORD && !first.is("{")) {
            throw tokens.unexpected("an expression");
        }
        return new Expression.Selector(selectors.selector(), Expression.Shift.NONE);
    }

    private Expression logCall(Token name, Token next) {
        if (name.kind() != Token.Kind.WORD || !next.is("(")) {
            throw tokens.unexpected("a stream selector at the start, or a function such as count_over_time");
        }
        Optional<LogFunction> function = LogFunction.of(name);
        if (function.isPresent()) {
            return logs.call(function.get());
        }
        if (Builtin.of(name.text()).filter(LOGQL_FUNCTIONS::contains).isEmpty()) {
            throw tokens.error(name, "the function " + name.describe() + " is not supported in LogQL");
        }
        return call();
    }

    private Expression aggregation(Aggregator operator) {
        Token name = tokens.next();
        Optional<Grouping> before = selectors.grouping();
        List<ValueType> types = operator.parameterTypes();
        List<Expression> arguments = arguments(name, types.size(), types.size(), types::get);
        return new Expression.Aggregation(
                operator, before.or(selectors::grouping).orElse(Grouping.BY_NOTHING), arguments);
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
