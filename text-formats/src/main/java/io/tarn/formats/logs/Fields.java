package io.tarn.formats.logs;

import io.tarn.wire.Labels;
import io.tarn.wire.Limits;
import io.tarn.wire.Severity;
import io.tarn.wire.Utf8;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gathers the fields of one structured record, and gives each its place in a {@link ParsedLine}. */
final class Fields {
    // Each list is in order of preference, so that the order of a record's fields does not matter.
    private static final List<String> TIME =
            List.of("time", "ts", "timestamp", "@timestamp", "@t", "asctime", "datetime", "date");
    private static final List<String> LEVEL =
            List.of("level", "severity", "lvl", "severity_text", "levelname", "loglevel", "log.level", "@l");
    private static final List<String> MESSAGE = List.of("msg", "message", "@message", "@m", "log");
    private static final List<String> TARGET = List.of("logger", "target", "logger_name", "log.logger");
    private static final Set<String> KNOWN =
            Stream.of(TIME, LEVEL, MESSAGE, TARGET).flatMap(List::stream).collect(Collectors.toUnmodifiableSet());

    private static final Limits LIMITS = Limits.DEFAULT;

    private record Field(String key, String value) {}

    private final Map<String, Field> known = new TreeMap<>();
    private final Map<String, String> attributes = new HashMap<>();
    private boolean incomplete;

    void add(String key, String value) {
        if (value.isEmpty()) {
            return;
        }
        String lowerCase = key.toLowerCase(Locale.ROOT);
        if (!KNOWN.contains(lowerCase) || known.putIfAbsent(lowerCase, new Field(key, value)) != null) {
            addAttribute(key, value);
        }
    }

    /** Some of the record is in no field, so all of it has to be the message. */
    void markIncomplete() {
        incomplete = true;
    }

    /** The tail is what follows the fields on further lines, such as a stack trace, with its first line end. */
    ParsedLine toLine(String record, String tail, Function<String, OptionalLong> times) {
        Optional<Long> time = take(TIME, text -> {
            OptionalLong nanos = times.apply(text);
            return nanos.isPresent() ? Optional.of(nanos.getAsLong()) : Optional.empty();
        });
        Severity severity = take(LEVEL, Fields::severity).orElse(Severity.UNKNOWN);
        String target = take(
                        TARGET, text -> Optional.of(text).filter(name -> Utf8.fits(name, LIMITS.labelValueBytes())))
                .orElse("");
        Optional<String> message = take(MESSAGE, Optional::of);
        known.values().forEach(field -> addAttribute(field.key(), field.value()));
        return new ParsedLine(
                time.map(OptionalLong::of).orElse(OptionalLong.empty()),
                severity,
                target,
                incomplete || message.isEmpty() ? record : message.get() + tail,
                Labels.of(attributes));
    }

    private <T> Optional<T> take(List<String> keys, Function<String, Optional<T>> reader) {
        for (String key : keys) {
            Field field = known.get(key);
            Optional<T> read = field == null ? Optional.empty() : reader.apply(field.value());
            if (read.isPresent()) {
                known.remove(key);
                return read;
            }
        }
        return Optional.empty();
    }

    private void addAttribute(String key, String value) {
        boolean hasRoom = attributes.size() < LIMITS.labelsPerSeries()
                && !key.isEmpty()
                && Utf8.fits(key, LIMITS.labelKeyBytes())
                && Utf8.fits(value, LIMITS.labelValueBytes());
        if (!hasRoom || attributes.putIfAbsent(key, value) != null) {
            incomplete = true;
        }
    }

    /** The numbers are those of pino and bunyan. */
    private static Optional<Severity> severity(String level) {
        return switch (level) {
            case "10" -> Optional.of(Severity.TRACE);
            case "20" -> Optional.of(Severity.DEBUG);
            case "30" -> Optional.of(Severity.INFO);
            case "40" -> Optional.of(Severity.WARN);
            case "50" -> Optional.of(Severity.ERROR);
            case "60" -> Optional.of(Severity.CRITICAL);
            default -> Severity.parse(level.strip());
        };
    }
}
