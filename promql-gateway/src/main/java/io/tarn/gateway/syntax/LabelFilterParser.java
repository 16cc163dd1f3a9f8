package io.tarn.gateway.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a label filter. A comma or a space means {@code and}, which binds more tightly than {@code or}. */
final class LabelFilterParser {
    private static final List<String> OPERATORS = List.of("=", "!=", "=~", "!~", "==", "<", "<=", ">", ">=");

    private final TokenCursor tokens;
    private final SelectorParser selectors;

    LabelFilterParser(TokenCursor tokens, SelectorParser selectors) {
        this.tokens = tokens;
        this.selectors = selectors;
    }

    /** After a stage without arguments, {@code !=} and {@code !~} begin a line filter. */
    boolean isAtComparison() {
        Token name = tokens.peek();
        Token operator = tokens.peek(1);
        boolean endsStage = Stream.of("json", "logfmt", "unpack", "decolorize").anyMatch(name::is)
                && operator.text().startsWith("!");
        return (name.kind() == Token.Kind.WORD || name.kind() == Token.Kind.STRING)
                && OPERATORS.stream().anyMatch(operator::is)
                && !endsStage;
    }

    void refuseAddresses(int ahead) {
        if (tokens.peek(ahead).is("ip")) {
            throw tokens.error(tokens.peek(ahead), "the ip() filter is not supported");
        }
    }

    LabelFilter parse() {
        return tokens.nested(() -> junction(
                false,
                () -> junction(true, this::term, () -> tokens.accept("and") || tokens.accept(",") || isAtComparison()),
                () -> tokens.accept("or")));
    }

    private LabelFilter junction(boolean needsAll, Supplier<LabelFilter> part, BooleanSupplier hasMore) {
        List<LabelFilter> parts = new ArrayList<>();
        do {
            parts.add(part.get());
            tokens.checkDepth(parts.size());
        } while (hasMore.getAsBoolean());
        return parts.size() == 1 ? parts.get(0) : new LabelFilter.Junction(needsAll, parts);
    }

    private LabelFilter term() {
        if (tokens.accept("(")) {
            LabelFilter inner = parse();
            tokens.expect(")");
            return inner;
        }
        refuseAddresses(2);
        if (tokens.peek(2).kind() == Token.Kind.STRING) {
            return new LabelFilter.Text(selectors.matcher());
        }
        String label = selectors.labelName();
        Token symbol = tokens.next();
        BinaryOperator operator = symbol.is("=")
                ? BinaryOperator.EQUAL
                : BinaryOperator.of(symbol)
                        .filter(BinaryOperator::isComparison)
                        .orElseThrow(() -> tokens.error(
                                symbol,
                                "unexpected " + symbol.describe()
                                        + ", expected a comparison with a number, or with a string in quotes"));
        double sign = tokens.accept("-") ? -1 : 1;
        Token number = tokens.expect(Token.Kind.NUMBER, "a number, a duration, a size or a string in quotes");
        for (Quantity quantity : Quantity.values()) {
            OptionalDouble limit = quantity.parse(number.text());
            if (limit.isPresent()) {
                return new LabelFilter.Comparison(label, operator, quantity, sign * limit.getAsDouble());
            }
        }
        throw tokens.error(number, "bad number, duration or size " + number.describe());
    }
}
