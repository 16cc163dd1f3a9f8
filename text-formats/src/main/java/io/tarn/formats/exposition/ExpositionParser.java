package io.tarn.formats.exposition;

import static io.tarn.wire.InvalidBatchException.quote;

import io.tarn.wire.FloatText;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import java.text.ParseException;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Reads one exposition, line by line. Empty lines and comments pass in both dialects. */
public final class ExpositionParser {
    private final Dialect dialect;
    private final Families families = new Families();
    private boolean ended;

    public ExpositionParser(Dialect dialect) {
        this.dialect = dialect;
    }

    /** Takes a line without its line end. Empty unless it is a sample. After a failure the next line may follow. */
    public Optional<Reading> parse(String line) throws ParseException {
        LineScanner scanner = new LineScanner(line, LineScanner.Escapes.EXPOSITION);
        if (scanner.isAtEnd()) {
            return Optional.empty();
        }
        if (ended && dialect == Dialect.OPEN_METRICS) {
            throw scanner.failure("there is more text after # EOF");
        }
        if (scanner.take('#')) {
            comment(scanner);
            return Optional.empty();
        }
        return Optional.of(sample(scanner));
    }

    /** Whether {@code # EOF} was read. OpenMetrics without it was cut short. */
    public boolean hasEnded() {
        return ended;
    }

    private void comment(LineScanner scanner) throws ParseException {
        String keyword = scanner.word();
        boolean openMetrics = dialect == Dialect.OPEN_METRICS;
        if (keyword.equals("EOF")) {
            ended |= scanner.isAtEnd();
        } else if (keyword.equals("TYPE")) {
            Family old = described(scanner);
            families.declare(new Family(old.name(), kind(scanner), old.unit(), old.help()));
        } else if (keyword.equals("HELP")) {
            Family old = described(scanner);
            families.declare(new Family(old.name(), old.kind(), old.unit(), scanner.rest(openMetrics)));
        } else if (keyword.equals("UNIT") && openMetrics) {
            Family old = described(scanner);
            families.declare(new Family(old.name(), old.kind(), scanner.rest(true), old.help()));
        }
    }

    private Family described(LineScanner scanner) throws ParseException {
        String name = scanner.name("a metric name");
        if (!scanner.isAtBreak()) {
            throw scanner.expected("a blank after the metric name " + quote(name));
        }
        return families.named(name);
    }

    private static MetricKind kind(LineScanner scanner) throws ParseException {
        String word = scanner.word();
        MetricKind kind = MetricKind.ofLabel(word);
        if (kind == MetricKind.UNKNOWN && !word.equals("unknown") && !word.equals("untyped")) {
            throw scanner.failure(quote(word) + " is not a metric type");
        }
        scanner.expectEnd();
        return kind;
    }

    private Reading sample(LineScanner scanner) throws ParseException {
        LineScanner.Identity identity = scanner.identity();
        if (identity.name().isEmpty()) {
            throw scanner.failure("the sample has no metric name");
        }
        double value = scanner.value();
        OptionalLong time = scanner.timeMillis(dialect);
        Optional<Reading.Example> exemplar = scanner.take('#') ? Optional.of(exemplar(scanner)) : Optional.empty();
        scanner.expectEnd();
        Family family = families.of(identity.name());
        return new Reading(identity.name(), respell(identity.labels(), family.kind()), value, time, family, exemplar);
    }

    private Reading.Example exemplar(LineScanner scanner) throws ParseException {
        if (dialect != Dialect.OPEN_METRICS) {
            throw scanner.failure("a # after a sample begins an exemplar, which only OpenMetrics has");
        }
        if (!scanner.isAt('{')) {
            throw scanner.expected("the exemplar's labels");
        }
        LineScanner.Identity identity = scanner.identity();
        if (!identity.name().isEmpty()) {
            throw scanner.failure("an exemplar has no metric name");
        }
        return new Reading.Example(identity.labels(), scanner.value(), scanner.timeMillis(dialect));
    }

    /** So that {@code le="1"} and {@code le="1.0"} are one series, whichever dialect brought it. */
    private static Labels respell(Labels labels, MetricKind kind) {
        if (kind != MetricKind.HISTOGRAM && kind != MetricKind.SUMMARY) {
            return labels;
        }
        String name = kind == MetricKind.HISTOGRAM ? "le" : "quantile";
        String text = labels.get(name);
        OptionalDouble bound = text.isEmpty() ? OptionalDouble.empty() : Numbers.value(text);
        return bound.isEmpty() ? labels : labels.with(name, FloatText.bound(bound.getAsDouble()));
    }
}
