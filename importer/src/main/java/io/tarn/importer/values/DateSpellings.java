package io.tarn.importer.values;

import java.text.ParseException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The date at the start of a text. */
final class DateSpellings {
    private static final String WEEKDAY = "(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +)?";
    private static final String DAY = "(?<day>\\d{1,2})(?:st|nd|rd|th|\\.)?";
    private static final String NAME = "(?<month>[a-z]{3,9})\\.?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)(?!\\d)";

    private static final Pattern[] UNAMBIGUOUS = {
        Pattern.compile("(?<year>\\d{4})([-/.])(?<month>\\d{1,2})\\2(?<day>\\d{1,2})(?!\\d)"),
        Pattern.compile("(?<year>(?:19|20)\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)"),
        Pattern.compile(
                WEEKDAY + DAY + "[-/ ]?" + NAME + "[-/ ,]{0,2}" + YEAR + "(?!:\\d\\d(?::\\d\\d)?(?:$|[^:\\d]))"),
        Pattern.compile(WEEKDAY + NAME + " +" + DAY + ",? +(?<year>\\d{4})(?!\\d)"),
        Pattern.compile("(?i)(?<year>\\d{4})[-/ ]" + NAME + "[-/ ]" + DAY + "(?!\\d)")
    };
    private static final Pattern NUMBERS = Pattern.compile(WEEKDAY + "(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?" + YEAR);

    /** As in POSIX, 69 is 1969 and 68 is 2068. */
    private static final int FIRST_SHORT_YEAR = 69;

    /** The date is empty if it has to wait for later lines. */
    record Found(Optional<LocalDate> date, String rest) {}

    private DateSpellings() {}

    /** Throws {@link DateTimeException} if there is none. */
    static Found find(String text, long line, Convention<DateOrder> orders) throws ParseException {
        for (Pattern pattern : UNAMBIGUOUS) {
            Matcher date = pattern.matcher(text);
            if (date.lookingAt()) {
                return new Found(
                        Optional.of(date(date.group("year"), date.group("month"), date.group("day"))),
                        text.substring(date.end()));
            }
        }
        Matcher numbers = NUMBERS.matcher(text);
        if (!numbers.lookingAt()) {
            throw new DateTimeException("it does not begin with a date");
        }
        return new Found(
                orders.resolve(numbers.group(), line, readings(numbers, orders)), text.substring(numbers.end()));
    }

    private static Map<DateOrder, LocalDate> readings(Matcher numbers, Convention<DateOrder> orders) {
        String first = numbers.group(1);
        String second = numbers.group(3);
        String third = numbers.group("year");
        Map<DateOrder, LocalDate> readings = new EnumMap<>(DateOrder.class);
        valid(third, second, first).ifPresent(date -> readings.put(DateOrder.DMY, date));
        // No country writes the month first between dots.
        if (!numbers.group(2).equals(".") || orders.isOnly(DateOrder.MDY) || readings.isEmpty()) {
            valid(third, first, second).ifPresent(date -> readings.put(DateOrder.MDY, date));
        }
        if (first.length() == 2 && third.length() == 2) {
            valid(first, second, third).ifPresent(date -> readings.put(DateOrder.YMD, date));
        }
        if (readings.isEmpty()) {
            throw new DateTimeException("there is no such day");
        }
        return readings;
    }

    private static Optional<LocalDate> valid(String year, String month, String day) {
        try {
            return Optional.of(date(year, month, day));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static LocalDate date(String year, String month, String day) {
        int number = Integer.parseInt(year);
        int century = year.length() > 2 ? 0 : number >= FIRST_SHORT_YEAR ? 1900 : 2000;
        return LocalDate.of(century + number, month(month), Integer.parseInt(day));
    }

    private static Month month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Month.of(Integer.parseInt(text));
        }
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException(text + " is not the English name of a month"));
    }
}
