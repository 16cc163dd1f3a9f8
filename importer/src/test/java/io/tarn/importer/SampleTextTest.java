package io.tarn.importer;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.importer.read.InputFormat;
import io.tarn.importer.read.NanMeaning;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleTextTest {
    /** Seconds and values in turn, of one series in a dump that goes on to second 100. */
    private static String dump(String samples) {
        String[] words = samples.split(" +", -1);
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < words.length; i += 2) {
            text.append("{__name__=\"a\"} %s %d\n".formatted(words[i + 1], 1000 * Long.parseLong(words[i])));
        }
        return text + "{__name__=\"up\"} 1 100000\n";
    }

    private static String values(List<String> stored) {
        return stored.stream()
                .filter(line -> line.contains(" a{} "))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10 1 20 NaN                       | 1 stale
            90 1 100 NaN                      | 1 stale
            80 1 90 NaN 100 2                 | 1 stale 2
            70 1 80 NaN 90 NaN 100 2          | 1 NaN NaN 2
            80 NaN 90 NaN 100 NaN             | NaN NaN NaN
            10 NaN 20 NaN 30 NaN              | NaN NaN stale
            10 1 20 NaN 85 NaN 95 NaN         | 1 stale NaN NaN
            10 NaN                            | NaN
            """)
    void staleMarkersAreToldFromValues(String samples, String expected) throws IOException {
        Trial trial = new Trial();
        assertThat(values(trial.run(dump(samples)))).isEqualTo(expected);
        assertThat(trial.notes).isNotEmpty().allMatch(note -> note.contains("--nan"));
    }

    @ParameterizedTest
    @CsvSource({"VALUE, NaN 1 NaN", "STALE, stale 1 stale"})
    void theUserMaySayWhatNanIs(NanMeaning meaning, String expected) throws IOException {
        Trial trial = new Trial();
        trial.nan = meaning;
        assertThat(values(trial.run(dump("10 NaN 20 1 30 NaN")))).isEqualTo(expected);
    }

    @Test
    void outsideADumpNanIsAValue() throws IOException {
        assertThat(values(new Trial().run("a 1 1700000000000\na NaN 1700000001000")))
                .isEqualTo("1 NaN");
    }

    @Test
    void anExemplarWithNoTimeHasThatOfItsSample() throws IOException {
        assertThat(new Trial().run("a_total 1 1700000000.25 # {trace_id=\"x\"} 0.5\n# EOF"))
                .containsExactly(
                        "2023-11-14T22:13:20.250Z a_total{} 1",
                        "2023-11-14T22:13:20.250Z a_total{} # {trace_id=\"x\"} 0.5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a 1                                  | f:1: the sample has no timestamp
            a 1 1700000000                       | f:1: the times look like seconds, as in OpenMetrics, but there is no # EOF
            a 1 1700000000000 ~ a 1 17000        | f:2: in milliseconds, the timestamp 17000 is 1970-01-01T00:00:17Z
            a 1 1700000000 ~ a 1 1700000000000 ~ # EOF | f:2: the time reads as +55840
            a 1 1700000000000 ~ a one 1700000000001 | f:2: the value "one" is not a number
            {__name__="h"} {count:1} 12          | f:1: this is a native histogram
            """)
    void aWrongLineGetsItsCause(String lines, String message) {
        assertThat(new Trial().refusal(lines.replace('~', '\n'))).startsWith(message);
    }

    @ParameterizedTest
    @CsvSource({"PROMETHEUS, 1970-01-01T00:00:17Z", "OPENMETRICS, 1970-01-01T04:43:20Z"})
    void aGivenFormatSettlesTheUnit(InputFormat format, String time) throws IOException {
        Trial trial = new Trial();
        trial.format = format;
        assertThat(trial.run("a 1 17000")).containsExactly(time + " a{} 1");
    }

    @Test
    void limitsAreCheckedWhileTheLineIsKnown() {
        String many = IntStream.range(0, 65).mapToObj(i -> "l" + i + "=\"v\"").collect(Collectors.joining(","));
        assertThat(new Trial()
                        .refusal("a{" + many + "} 1 1700000000000\na{b=\"" + "é".repeat(2049) + "\"} 1 1700000000000"))
                .contains("f:1: there are more than 64 labels", "f:2: ", "more than 4096 bytes");
    }

    @Test
    void onlyTheFirstWrongLinesAreListed() {
        assertThat(new Trial().refusal("a 1\n".repeat(1000)).lines()).hasSize(10);
    }

    @Test
    void aDumpThatWasCutShortIsNoticed() {
        assertThat(new Trial().refusal("{__name__=\"up\"} 1 1704067200000\n{__name__=\"up\"} 1 17040672"))
                .contains("f:2: in milliseconds, the timestamp 17040672 is 1970-", "--format dump");
    }
}
