package io.tarn.importer.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.text.ParseException;
import java.time.ZoneId;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeReaderTest {
    private static String read(String text, Optional<EpochUnit> unit) throws ParseException {
        Convention<DateOrder> orders = new Convention<>(DateOrder.class, "--date-order", Optional.empty());
        orders.endSurvey();
        return new TimeReader(ZoneId.of("Europe/Berlin"), unit, orders)
                .read(text, 1)
                .orElseThrow()
                .toString();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-01-22T14:04:05Z",
                "2024-01-22t14:04:05z",
                "2024-01-22 15:04:05",
                "2024/1/22 15:04:05.000",
                "2024.01.22 15.04.05",
                "2024-01-22T19:34:05+05:30",
                "2024-01-22 09:04:05 -0500",
                "2024-01-22 16:04:05+02",
                "2024-01-22 14:04:05 UTC",
                "2024-01-22 15:04:05 CET",
                "2024-01-22 23:04:05 Asia/Tokyo",
                "2024-01-22T15:04:05+01:00[Europe/Paris]",
                "2024-01-22 06:04:05 -0800 PST",
                "20240122T140405Z",
                "20240122150405",
                "22.01.2024 15:04:05",
                "22/01/2024, 15:04:05",
                "1/22/2024 3:04:05\u202FPM",
                "1/22/24 3:04:05 p.m.",
                "22 Jan 2024 15:04:05",
                "22-JAN-24 15:04:05",
                "22 January 2024 15:04:05",
                "January 22nd, 2024 at 3:04:05 PM",
                "Mon, 22 Jan 2024 14:04:05 GMT",
                "Mon Jan 22 14:04:05 UTC 2024",
                "Mon Jan 22 2024 15:04:05 GMT+0100 (Central European Standard Time)",
                "22/Jan/2024:15:04:05 +0100",
                "1705932245",
                "1705932245.0",
                "1705932245000",
                "1705932245000000",
                "1705932245000000000",
                "1.705932245e9"
            })
    void readsTheUsualSpellings(String text) throws ParseException {
        assertThat(read(text, Optional.empty())).isEqualTo("2024-01-22T14:04:05Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-07-02                      |       | 2024-07-01T22:00:00Z
            20240702                        |       | 2024-07-01T22:00:00Z
            02.07.2024                      |       | 2024-07-01T22:00:00Z
            2024-07-02 12:30 AM             |       | 2024-07-01T22:30:00Z
            2024-07-02 12:30 PM             |       | 2024-07-02T10:30:00Z
            2024-10-27 02:30 CEST           |       | 2024-10-27T00:30:00Z
            2024-10-27 02:30 CET            |       | 2024-10-27T01:30:00Z
            2024-07-02T00:00:00,1234567891Z |       | 2024-07-02T00:00:00.123456789Z
            1705932245,25                   |       | 2024-01-22T14:04:05.250Z
            20240702                        | S     | 1970-08-23T06:25:02Z
            -1                              | MS    | 1969-12-31T23:59:59.999Z
            45313.6278356481                | EXCEL | 2024-01-22T14:04:05Z
            """)
    void readsTheEdges(String text, EpochUnit unit, String expected) throws ParseException {
        assertThat(read(text, Optional.ofNullable(unit))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            45313.5                  | --epoch-unit
            2024                     | --epoch-unit
            1.70593E+12              | has lost digits
            15/01/24                 | may be 2024-01-15 or 2015-01-24
            2024-02-30               | FEBRUARY 30
            31/31/2024               | no such day
            2024-01-22 25:00         | HourOfDay
            2024-01-22 15:04 PM      | no hour above 12
            2024-01-22 15            | no time of day
            2024-01-22 15:04 ish     | no time of day or zone
            2024-01-22 15:04 CST     | that was called CST
            2024-03-31 02:30         | skipped it
            2024-10-27 02:30         | showed it twice; write +02:00 or +01:00
            22 Mai 2024              | not the English name of a month
            22 Jan 15:04:05          | does not begin with a date
            Jan 22 15:04:05          | does not begin with a date
            """)
    void neverGuesses(String text, String cause) {
        assertThatThrownBy(() -> read(text, Optional.empty()))
                .isInstanceOf(ParseException.class)
                .hasMessageContaining(cause);
    }
}
