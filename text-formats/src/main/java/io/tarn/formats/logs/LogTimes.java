package io.tarn.formats.logs;

import java.math.BigDecimal;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalLong;

/** Reads one timestamp as loggers write them: ISO 8601 and its like, syslog's, or an access log's. */
final class LogTimes {
    private static final List<String> MONTHS =
            List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");
    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final int MAX_EPOCH_CHARACTERS = 40;

    /** 1973. A smaller number under a key such as {@code time} is more likely a duration. */
    private static final double LEAST_EPOCH_SECONDS = 1e8;

    private static final double GREATEST_EPOCH_SECONDS = 9e9;

    private final String text;
    private final Clock clock;
    private int at;

    /** The clock gives the zone of a time that has none, and syslog's year. */
    LogTimes(String text, int start, Clock clock) {
        this.text = text;
        this.at = start;
        this.clock = clock;
    }

    /** For a text that is a time and nothing else, which may also be a count since 1970. */
    static OptionalLong ofField(String text, Clock clock) {
        if (text.indexOf(':') < 0) {
            return epoch(text);
        }
        LogTimes times = new LogTimes(text, 0, clock);
        OptionalLong nanos = times.read();
        return times.end() == text.length() ? nanos : OptionalLong.empty();
    }

    private static OptionalLong epoch(String text) {
        if (text.length() > MAX_EPOCH_CHARACTERS) {
            return OptionalLong.empty();
        }
        try {
            BigDecimal count = new BigDecimal(text);
            double seconds = count.doubleValue();
            for (int places = 9; places >= 0; places -= 3, seconds /= 1000) {
                if (seconds >= LEAST_EPOCH_SECONDS && seconds < GREATEST_EPOCH_SECONDS) {
                    return OptionalLong.of(count.movePointRight(places).longValue());
                }
            }
            return OptionalLong.empty();
        } catch (NumberFormatException e) {
            return OptionalLong.empty();
        }
    }

    /** The index behind the timestamp, once one was read. */
    int end() {
        return at;
    }

    OptionalLong read() {
        try {
            if (!isDigit(at)) {
                return syslog();
            }
            return isDigit(at + 2) ? iso() : accessLog();
        } catch (DateTimeException | ArithmeticException e) {
            return OptionalLong.empty();
        }
    }

    private OptionalLong iso() {
        int year = number(4);
        int month = take("-") || take("/") ? number(2) : -1;
        int day = take("-") || take("/") ? number(2) : -1;
        return year >= 0 && day >= 0 && (take("T") || take(" ")) ? on(year, month, day) : OptionalLong.empty();
    }

    private OptionalLong accessLog() {
        int day = number(2);
        int month = take("/") ? month() : -1;
        int year = month > 0 && take("/") ? number(4) : -1;
        return year >= 0 && (take(":") || take(" ")) ? on(year, month, day) : OptionalLong.empty();
    }

    private OptionalLong on(int year, int month, int day) {
        LocalTime time = timeOfDay();
        return nanos(LocalDate.of(year, month, day).atTime(time).atZone(zone()).toInstant());
    }

    /** It has no year, so it is the latest such time that does not lie well ahead. */
    private OptionalLong syslog() {
        int month = month();
        if (month < 1 || !take(" ")) {
            return OptionalLong.empty();
        }
        int day = take(" ") || !isDigit(at + 1) ? number(1) : number(2);
        if (!take(" ")) {
            return OptionalLong.empty();
        }
        LocalTime time = timeOfDay();
        Instant latest = clock.instant().plus(Duration.ofDays(2));
        for (int year = latest.atZone(clock.getZone()).getYear(); ; year--) {
            if (month != 2 || day != 29 || Year.isLeap(year)) {
                Instant instant = LocalDate.of(year, month, day)
                        .atTime(time)
                        .atZone(clock.getZone())
                        .toInstant();
                if (!instant.isAfter(latest)) {
                    return nanos(instant);
                }
            }
        }
    }

    private LocalTime timeOfDay() {
        int hour = number(2);
        int minute = take(":") ? number(2) : -1;
        int second = take(":") ? number(2) : 0;
        int nanos = 0;
        if (isDigit(at + 1) && (take(".") || take(","))) {
            for (int place = 100_000_000; isDigit(at); place /= 10) {
                nanos += place * number(1);
            }
        }
        return LocalTime.of(hour, minute, second, nanos);
    }

    private ZoneId zone() {
        if (take("Z")) {
            return ZoneOffset.UTC;
        }
        boolean named = take(" UTC") || take(" GMT") || take("UTC");
        // After a blank, fewer than four digits are more likely the start of the message.
        boolean apart = text.startsWith(" ", at) && isDigit(at + 5);
        int sign = apart ? at + 1 : at;
        boolean west = text.startsWith("-", sign);
        if (!(west || text.startsWith("+", sign)) || !isDigit(sign + 1) || !isDigit(sign + 2)) {
            return named ? ZoneOffset.UTC : clock.getZone();
        }
        at = sign + 1;
        int hours = number(2);
        int minutes = (isDigit(at + 1) && take(":")) || isDigit(at) ? number(2) : 0;
        return ZoneOffset.ofHoursMinutes(west ? -hours : hours, west ? -minutes : minutes);
    }

    private int month() {
        for (int i = 0; i < MONTHS.size(); i++) {
            if (take(MONTHS.get(i))) {
                return i + 1;
            }
        }
        return -1;
    }

    /** Or -1, which no part of a time may be. */
    private int number(int digits) {
        int value = 0;
        for (int i = 0; i < digits; i++) {
            if (!isDigit(at)) {
                return -1;
            }
            value = value * 10 + text.charAt(at++) - '0';
        }
        return value;
    }

    private boolean isDigit(int index) {
        return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }

    private boolean take(String wanted) {
        boolean found = text.startsWith(wanted, at);
        at += found ? wanted.length() : 0;
        return found;
    }

    private static OptionalLong nanos(Instant instant) {
        return OptionalLong.of(
                Math.addExact(Math.multiplyExact(instant.getEpochSecond(), NANOS_PER_SECOND), instant.getNano()));
    }
}
