package io.tarn.gateway.syntax;

import java.util.List;
import java.util.stream.Stream;

/** A condition on a line's labels. */
public sealed interface LabelFilter {
    /** Compares text. */
    record Text(LabelMatcher matcher) implements LabelFilter {}

    /** Reads the label as the kind of quantity that the limit was written as. */
    record Comparison(String label, BinaryOperator operator, Quantity quantity, double limit) implements LabelFilter {}

    /** {@code and}, or {@code or}. */
    record Junction(boolean needsAll, List<LabelFilter> parts) implements LabelFilter {}

    /** The labels that it reads. */
    default Stream<String> labels() {
        if (this instanceof Junction junction) {
            return junction.parts.stream().flatMap(LabelFilter::labels);
        }
        return Stream.of(this instanceof Text text ? text.matcher.name() : ((Comparison) this).label);
    }
}
