package io.tarn.importer.values;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Places a clock's reading in time. Failures are {@link DateTimeException}s. */
final class Zones {
    /** Go, Java and JavaScript each add a name behind the offset. */
    private static final Pattern OFFSET = Pattern.compile(
            "(?i:UTC|GMT)? ?([+-])(\\d\\d?):?(\\d\\d)?(?: [A-Z]{3,5}| [+-]\\d{2,4}|\\[[^]]+]| \\([^)]+\\))?");

    private static final Pattern UTC = Pattern.compile("(?i)Z(?:\\[[^]]+])?|UTC?|GMT");
    private static final Pattern ABBREVIATION = Pattern.compile("[A-Z]{3,5}");
    private static final DateTimeFormatter SHORT_NAME = DateTimeFormatter.ofPattern("zzz", Locale.US);

    private Zones() {}

    /** The text is what followed the time of day. If that is nothing, the usual zone holds. */
    static Instant place(LocalDateTime local, String text, ZoneId usual) {
        if (text.isEmpty()) {
            return onlyInstant(local, usual);
        }
        if (UTC.matcher(text).matches()) {
            return local.toInstant(ZoneOffset.UTC);
        }
        Matcher offset = OFFSET.matcher(text);
        if (offset.matches()) {
            int sign = offset.group(1).equals("-") ? -1 : 1;
            int minutes = offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3));
            return local.toInstant(ZoneOffset.ofHoursMinutes(sign * Integer.parseInt(offset.group(2)), sign * minutes));
        }
        if (ABBREVIATION.matcher(text).matches()) {
            return abbreviated(local, text, usual);
        }
        if (text.indexOf('/') < 0) {
            throw new DateTimeException("what follows the date is no time of day or zone");
        }
        return onlyInstant(local, ZoneId.of(text));
    }

    /** CST and IST are each in use for three zones, so a short name counts only if it is the usual zone's. */
    private static Instant abbreviated(LocalDateTime local, String name, ZoneId usual) {
        return usual.getRules().getValidOffsets(local).stream()
                .map(offset -> ZonedDateTime.ofLocal(local, usual, offset))
                .filter(time -> SHORT_NAME.format(time).equals(name))
                .findFirst()
                .orElseThrow(() -> new DateTimeException(
                        "give the --timezone, such as Europe/Berlin, that was called " + name + " at that time"))
                .toInstant();
    }

    private static Instant onlyInstant(LocalDateTime local, ZoneId zone) {
        List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
        if (offsets.isEmpty()) {
            throw new DateTimeException("the clocks of " + zone + " skipped it; check --timezone");
        }
        if (offsets.size() > 1) {
            throw new DateTimeException("the clocks of " + zone + " showed it twice; write " + offsets.get(0) + " or "
                    + offsets.get(1) + " behind it");
        }
        return local.toInstant(offsets.get(0));
    }
}
