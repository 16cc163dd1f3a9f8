package io.tarn.gateway.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The aggregation operators. */
public enum Aggregator {
    SUM,
    AVG,
    MIN,
    MAX,
    COUNT,
    GROUP,
    STDDEV,
    STDVAR,
    QUANTILE,
    COUNT_VALUES,
    TOPK,
    BOTTOMK,
    LIMITK,
    LIMIT_RATIO;

    static Optional<Aggregator> of(Token token) {
        return Stream.of(values())
                .filter(aggregator -> token.is(aggregator.text()))
                .findFirst();
    }

    public String text() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<ValueType> parameterTypes() {
        return switch (this) {
            case COUNT_VALUES -> List.of(ValueType.STRING, ValueType.VECTOR);
            case QUANTILE, TOPK, BOTTOMK, LIMITK, LIMIT_RATIO -> List.of(ValueType.SCALAR, ValueType.VECTOR);
            default -> List.of(ValueType.VECTOR);
        };
    }
}
