package io.tarn.importer;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.importer.values.DateOrder;
import io.tarn.importer.values.DecimalMark;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
    private static final String HEADER = "time;metric;value\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,metric,value,Site\n2024-01-02 03:04,rain,1234.5,a b",
                "time,metric,value,Site\n２０２４/１/２\u3000３:０４,rain,１２３４．５,a b",
                "Site\tVALUE\tTime\tMetric\na b\t1234.5\t2024-01-02 03:04\train",
                "sep=;\nWeek 1 2024\nExported;2024-02-01;;\n;;;\ntime;metric;value;Site\n;;;\n02.01.2024 03:04;rain;1.234,5;a b\n\n",
                "\"Rain\n\"time\", \"metric\", \"value\", \"Site\"\n\"2024-01-02 03:04\", \"rain\", \"1,234.5\", \"a b\"",
                ",time,,metric,value,Site,\n,2024-01-02 03:04,,rain,\"1234,5\",a b,",
                " time | metric | value | Site\u00A0\n2024-01-02 03:04 |\u00A0rain | 1\u202F234,5 | a b "
            })
    void theLayoutDoesNotMatter(String file) throws IOException {
        assertThat(new Trial().run(file)).containsExactly("2024-01-02T03:04:00Z rain{Site=\"a b\"} 1234.5");
    }

    @Test
    void aLaterRowSettlesAnEarlierOne() throws IOException {
        assertThat(new Trial().run(HEADER + "01/02/2024;a;1.234\n13/02/2024;a;\u22120,5"))
                .containsExactly("2024-02-01T00:00:00Z a{} 1234", "2024-02-13T00:00:00Z a{} -0.5");
        assertThat(new Trial().run(HEADER + "01/02/2024;a;1.234\n02/13/2024;a;0.125"))
                .containsExactly("2024-01-02T00:00:00Z a{} 1.234", "2024-02-13T00:00:00Z a{} 0.125");
    }

    @Test
    void whatNoRowSettlesNeedsAnOption() throws IOException {
        String file = HEADER + "01/01/2024;a;1\n01/02/2024;a;1,234";
        Trial trial = new Trial();
        trial.skipWrongLines = true;
        assertThat(trial.refusal(file))
                .isEqualTo("f:3: \"01/02/2024\" may be 2024-02-01 or 2024-01-02, and no other line"
                        + " settles it; give --date-order dmy or --date-order mdy");
        trial.dateOrder = DateOrder.DMY;
        assertThat(trial.refusal(file)).contains("f:3: \"1,234\" may be 1234.0 or 1.234", "--decimal comma");
        trial.decimalMark = DecimalMark.COMMA;
        trial.zone = ZoneId.of("Asia/Tokyo");
        assertThat(trial.run(file)).endsWith("2024-01-31T15:00:00Z a{} 1.234");
    }

    @Test
    void betweenCommasAPointIsADecimalPoint() throws IOException {
        assertThat(new Trial().run("time,metric,value\n2024-01-02,a,1.234"))
                .containsExactly("2024-01-02T00:00:00Z a{} 1.234");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-01-02;a;1.5 ~ 2024-01-03;a;1,5   | f:3: "1,5" needs --decimal comma, unlike "1.5" on line 2
            13/01/2024;a;1 ~ 01/13/2024;a;1       | f:3: "01/13/2024" needs --date-order mdy, unlike "13/01/2024" on line 2
            2024-01-02;a;n/a                      | f:2: the value "n/a" is not a number
            2024-01-02;a;12 ms                    | f:2: the value "12 ms" is not a number
            2024-01-02;a;1.23.4                   | f:2: the value "1.23.4" is not a number
            2024-01-02;a;1 2                      | f:2: the value "1 2" is not a number
            2024-01-02;a;(5)                      | f:2: the value "(5)" is not a number
            2024-01-02;a;5-                       | f:2: the value "5-" is not a number
            2024-01-02;a;-                        | f:2: the value "-" is not a number
            2024-01-02;;1                         | f:2: the row names no metric
            Total;;12                             | f:2: cannot read the time "Total"
            2024-01-02;a                          | f:2: the row ends before the column "value"
            2024-01-02;a;1;5                      | f:2: "5" is in column 4, which has no name
            2030-01-02;a;1                        | f:2: the time reads as 2030-01-02T00:00:00Z, which is in the future
            2024-01-02;"a ~ b";1 ~ ~ x;a;1        | f:5: cannot read the time
            2024-01-02;a;1 ~ 2024-01-03;"a;1 ~ x  | f:3: a cell opens with a quote
            value;metric;time                     | f:2: a second header has other columns
            """)
    void aWrongRowGetsItsLineAndCause(String rows, String message) {
        assertThat(new Trial().refusal(HEADER + rows.replace('~', '\n'))).startsWith(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,name,value                       | f:1: the header has no column named metric
            time,metric,value,Time                | f:1: two columns are named "Time"
            time,metric,value,__name__            | f:1: no column may be named __name__
            2024-01-02,a,1 ~ time,metric,value    | f:1: this looks like a row, but stands above the header
            """)
    void aWrongHeaderGetsItsLineAndCause(String lines, String message) {
        assertThat(new Trial().refusal(lines.replace('~', '\n') + "\n2024-01-03,a,1"))
                .startsWith(message);
    }

    @Test
    void anOpenQuoteDoesNotSwallowALargeFile() {
        assertThat(new Trial().refusal(HEADER + "\"" + "2024-01-02;a;1\n".repeat(100_000) + "\";a;1"))
                .isEqualTo("f:2: a cell opens with a quote, and does not end with one");
    }

    @Test
    void whatIsLeftOutOrOverruledIsSaid() throws IOException {
        Trial trial = new Trial();
        trial.skipWrongLines = true;
        assertThat(trial.run(HEADER + "2024-01-02;a;\n2024-01-03;a;\nx;a;1\n2024-01-04;a;1\n2024-01-04;a;2"))
                .hasSize(2);
        assertThat(trial.notes)
                .containsExactly(
                        "f:4: cannot read the time \"x\": it does not begin with a date",
                        "f:2: the value is empty, so the row gives no sample (2 such lines)",
                        "f:6: an earlier line has another value for this series and time; the greater counts");
    }

    @Test
    void givenLabelsFillInWhatARowLacks() throws IOException {
        Trial trial = new Trial();
        trial.labels = Labels.of("site", "given");
        assertThat(trial.run("time,metric,value,site\n2024-01-02,a,1,own\n2024-01-02,a,2,"))
                .containsExactly("2024-01-02T00:00:00Z a{site=\"own\"} 1", "2024-01-02T00:00:00Z a{site=\"given\"} 2");
    }
}
