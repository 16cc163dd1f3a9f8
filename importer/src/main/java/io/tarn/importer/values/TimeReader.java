package io.tarn.importer.values;

import static io.tarn.wire.InvalidBatchException.quote;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.ParseException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times of one file: dates with or without a time of day and a zone, and counts since 1970. */
public final class TimeReader {
    private static final int MAX_CHARACTERS = 100;
    private static final Pattern COUNT = Pattern.compile("-?\\d+(?:[.,]\\d+)?(?<exponent>[eE]\\+?\\d\\d?)?");
    private static final Pattern DIGITS_OF_A_DATE = Pattern.compile("(?:19|20)\\d{6}(?:\\d{4}|\\d{6})?");

    /** What C's {@code ctime} and the {@code date} command print has the year last. */
    private static final Pattern YEAR_LAST = Pattern.compile("(.*[a-z] +\\d\\d?) (\\d\\d:\\d\\d.*) (\\d{4})");

    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)(?:[T_:]|,? +(?:at )?)?(?<hour>\\d\\d?)([:.]?)"
            + "(?<minute>\\d\\d)(?:\\2(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?(?: ?(?<half>[ap])\\.?m\\b\\.?)?");

    /** Those of a count of seconds. A spreadsheet shortens a long number to fewer, as in 1.70407E+12. */
    private static final int LEAST_DIGITS = 10;

    private static final int NANO_DIGITS = 9;
    private static final LocalDateTime EXCEL_START = LocalDateTime.of(1899, 12, 30, 0, 0);

    private final ZoneId zone;
    private final Optional<EpochUnit> unit;
    private final Convention<DateOrder> orders;
    private String lastText = "";
    private Optional<Instant> last = Optional.empty();

    public TimeReader(ZoneId zone, Optional<EpochUnit> unit, Convention<DateOrder> orders) {
        this.zone = zone;
        this.unit = unit;
        this.orders = orders;
    }

    public static boolean isCount(String text) {
        return COUNT.matcher(text).matches();
    }

    /** Empty if it has to wait for later lines. */
    public Optional<Instant> read(String cell, long line) throws ParseException {
        if (last.isEmpty() || !cell.equals(lastText)) {
            try {
                last = parse(Cells.plain(cell), line);
                lastText = cell;
            } catch (DateTimeException | ArithmeticException e) {
                String cause = e instanceof DateTimeException ? e.getMessage() : "it is out of range";
                throw new ParseException("cannot read the time " + quote(cell) + ": " + cause, 0);
            }
        }
        return last;
    }

    private Optional<Instant> parse(String text, long line) throws ParseException {
        if (text.isEmpty() || text.length() > MAX_CHARACTERS) {
            throw new DateTimeException(text.isEmpty() ? "it is empty" : "it is too long");
        }
        Matcher count = COUNT.matcher(text);
        if (count.matches()
                && (unit.isPresent() || !DIGITS_OF_A_DATE.matcher(text).matches())) {
            return Optional.of(counted(new BigDecimal(text.replace(',', '.')), count.group("exponent") != null));
        }
        String dateFirst = Character.isDigit(text.charAt(0))
                ? text
                : YEAR_LAST.matcher(text).replaceFirst("$1 $3 $2");
        DateSpellings.Found found = DateSpellings.find(dateFirst, line, orders);
        Matcher clock = TIME_OF_DAY.matcher(found.rest());
        boolean hasClock = clock.lookingAt();
        LocalTime time = hasClock ? timeOfDay(clock) : LocalTime.MIDNIGHT;
        String zoneText = found.rest().substring(hasClock ? clock.end() : 0).strip();
        if (!hasClock && !zoneText.isEmpty()) {
            throw new DateTimeException("what follows the date is no time of day");
        }
        return found.date().map(date -> Zones.place(date.atTime(time), zoneText, zone));
    }

    private Instant counted(BigDecimal count, boolean hasExponent) {
        if (hasExponent && count.precision() < LEAST_DIGITS) {
            throw new DateTimeException("it has lost digits, as happens when a spreadsheet saves a long number");
        }
        EpochUnit known = unit.or(() -> EpochUnit.bySize(count))
                .orElseThrow(() -> new DateTimeException(
                        "its unit is unclear; give --epoch-unit s, ms, us or ns, or excel for a spreadsheet's days"));
        if (known == EpochUnit.EXCEL) {
            BigDecimal millis =
                    count.multiply(BigDecimal.valueOf(Duration.ofDays(1).toMillis()));
            Duration elapsed =
                    Duration.ofMillis(millis.setScale(0, RoundingMode.HALF_EVEN).longValueExact());
            return Zones.place(EXCEL_START.plus(elapsed), "", zone);
        }
        BigDecimal seconds = known.seconds(count);
        BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
        return Instant.ofEpochSecond(
                whole.longValueExact(),
                seconds.subtract(whole).movePointRight(NANO_DIGITS).longValue());
    }

    private static LocalTime timeOfDay(Matcher clock) {
        int hour = number(clock.group("hour"));
        String half = clock.group("half");
        if (half != null) {
            if (hour > 12) {
                throw new DateTimeException("no hour above 12 has AM or PM");
            }
            hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        }
        String fraction = clock.group("fraction");
        int nanos = fraction == null ? 0 : number((fraction + "0".repeat(NANO_DIGITS)).substring(0, NANO_DIGITS));
        return LocalTime.of(hour, number(clock.group("minute")), number(clock.group("second")), nanos);
    }

    private static int number(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
