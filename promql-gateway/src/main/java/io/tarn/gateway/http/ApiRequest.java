package io.tarn.gateway.http;

import io.tarn.config.Durations;
import io.tarn.config.QuerySettings;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.Numbers;
import io.tarn.gateway.syntax.Parser;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.gateway.syntax.SyntaxException;
import io.tarn.http.Parameters;
import io.tarn.wire.BatchRules;
import io.tarn.wire.InvalidBatchException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A request's parameters, read as the Prometheus API spells them. A bad one is a 400 that names it. */
final class ApiRequest {
    /** What Prometheus's clients send for "no bound". */
    private static final Pattern FAR_YEAR = Pattern.compile("(-?)\\d{9}-.*");

    private final Parameters parameters;
    private final List<String> path;
    private final QuerySettings settings;

    ApiRequest(Parameters parameters, List<String> path, QuerySettings settings) {
        this.parameters = parameters;
        this.path = path;
        this.settings = settings;
    }

    static QueryException invalid(String name, String problem) {
        return QueryException.badData("invalid parameter \"" + name + "\": " + problem);
    }

    String pathSegment(int index) {
        return path.get(index);
    }

    Optional<String> text(String name) {
        return parameters.first(name);
    }

    /** As {@link #text}, for a parameter whose empty value means something. */
    Optional<String> textOrEmpty(String name) {
        return parameters.all(name).stream().findFirst();
    }

    /** Every value that is not empty. */
    Set<String> texts(String name) {
        return parameters.all(name).stream().filter(text -> !text.isEmpty()).collect(Collectors.toSet());
    }

    String requiredText(String name) {
        return text(name).orElseThrow(() -> invalid(name, "it is missing"));
    }

    /** In milliseconds, from Unix seconds or RFC 3339. */
    Optional<Long> time(String name) {
        return time(name, 1000, "Unix seconds");
    }

    long requiredTime(String name) {
        return time(name).orElseThrow(() -> invalid(name, "it is missing"));
    }

    /** From Unix milliseconds or RFC 3339. */
    Optional<Long> timeInMillis(String name) {
        return time(name, 1, "Unix milliseconds");
    }

    /** Unix milliseconds. */
    record Bounds(long from, long to) {}

    /** Without {@code to}, they end by this server's clock, which a client's may not agree with. */
    Bounds bounds(Duration usualLength) {
        long to = storableTime("to").orElseGet(System::currentTimeMillis);
        long from = storableTime("from").orElse(Math.max(BatchRules.FIRST_MILLIS, to - usualLength.toMillis()));
        if (to <= from) {
            throw invalid("to", "it must be after from");
        }
        return new Bounds(from, to);
    }

    /** As {@link #timeInMillis}, and moved to the nearest time that can be stored. */
    private Optional<Long> storableTime(String name) {
        return timeInMillis(name)
                .map(millis -> Math.max(BatchRules.FIRST_MILLIS, Math.min(BatchRules.LAST_MILLIS, millis)));
    }

    private Optional<Long> time(String name, int millisPerUnit, String unit) {
        return text(name).map(text -> {
            double millis = Numbers.parse(text).stream()
                    .map(number -> number * millisPerUnit)
                    .findFirst()
                    .orElseGet(() -> parseDate(text));
            if (!Double.isFinite(millis)) {
                throw invalid(name, InvalidBatchException.quote(text) + " is neither " + unit + " nor RFC 3339");
            }
            return Math.max(-QueryTimes.MAX_MILLIS, Math.min(QueryTimes.MAX_MILLIS, Math.round(millis)));
        });
    }

    private static double parseDate(String text) {
        Matcher far = FAR_YEAR.matcher(text);
        if (far.matches()) {
            return far.group(1).isEmpty() ? Double.MAX_VALUE : -Double.MAX_VALUE;
        }
        return parseInstant(text)
                .map(time -> 1000.0 * (double) time.getEpochSecond() + TimeUnit.NANOSECONDS.toMillis(time.getNano()))
                .orElse(Double.NaN);
    }

    static Optional<Instant> parseInstant(String text) {
        try {
            // A plus sign that was not escaped arrives as a space.
            return Optional.of(OffsetDateTime.parse(text.replaceFirst(" (?=\\d\\d:\\d\\d$)", "+"))
                    .toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    /** From seconds or a duration such as {@code 1m30s}; at least a millisecond. */
    Optional<Duration> duration(String name) {
        return text(name).map(text -> {
            double millis = Durations.parse(text)
                    .map(duration -> (double) duration.toMillis())
                    .orElseGet(() -> Numbers.parse(text).orElse(Double.NaN) * 1000);
            if (!(millis >= 1 && millis <= QueryTimes.MAX_MILLIS)) {
                throw invalid(
                        name, InvalidBatchException.quote(text) + " is not a positive duration, such as 15s or 0.5");
            }
            return Duration.ofMillis(Math.round(millis));
        });
    }

    /** Empty where it is missing or 0, which both mean no limit. */
    Optional<Integer> limit(String name) {
        return text(name)
                .map(text -> {
                    if (!text.matches("\\d{1,18}")) {
                        throw invalid(
                                name, InvalidBatchException.quote(text) + " is not a whole number from 0 upwards");
                    }
                    return (int) Math.min(Long.parseLong(text), Integer.MAX_VALUE - 1);
                })
                .filter(limit -> limit > 0);
    }

    /** How many lines an answer may have. */
    int lineLimit(String name, int usual) {
        int limit = limit(name).orElse(Math.min(usual, settings.maxLines()));
        if (limit > settings.maxLines()) {
            throw invalid(name, "it may be " + settings.maxLines() + " at most (query.max_lines)");
        }
        return limit;
    }

    /** False where it is missing. */
    boolean flag(String name) {
        String text = text(name).orElse("false");
        if (!text.equals("true") && !text.equals("false")) {
            throw invalid(name, "it must be true or false");
        }
        return text.equals("true");
    }

    /** {@code nocache=1} is how VictoriaMetrics spells it. */
    private boolean skipsCache() {
        return text("nocache")
                .filter(text -> text.equals("0") || text.equals("1"))
                .map("1"::equals)
                .orElseGet(() -> flag("nocache"));
    }

    Backend.Source source() {
        String text = text("source").orElse("auto");
        if (skipsCache() && text.equals("auto")) {
            return Backend.Source.UNCACHED;
        }
        return Stream.of(Backend.Source.AUTO, Backend.Source.FILES, Backend.Source.LAKE, Backend.Source.RAW)
                .filter(source -> source.name().toLowerCase(Locale.ROOT).equals(text))
                .findFirst()
                .orElseThrow(() -> invalid("source", "it must be files, auto, lake or raw"));
    }

    Expression query(QueryTimes times) {
        String query = requiredText("query");
        return parsed("query", query.length(), () -> Parser.parse(query, times, settings.maxDepth()));
    }

    Expression logQl(String name, String query, QueryTimes times) {
        return parsed(name, query.length(), () -> Parser.parseLogQl(query, times, settings.maxDepth()));
    }

    List<List<LabelMatcher>> selectors() {
        List<String> selectors = parameters.all("match[]");
        return parsed(
                "match[]", selectors.stream().mapToInt(String::length).sum(), () -> Parser.parseSelectors(selectors));
    }

    private <T> T parsed(String name, int length, Supplier<T> parse) {
        if (length > settings.maxLength()) {
            throw invalid(name, "it is longer than " + settings.maxLength() + " characters (query.max_length)");
        }
        try {
            return parse.get();
        } catch (SyntaxException e) {
            throw invalid(name, String.valueOf(e.getMessage()));
        }
    }
}
