package io.tarn.formats.logs;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.wire.Labels;
import io.tarn.wire.Limits;
import io.tarn.wire.Severity;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LineParserTest {
    private static final Clock CLOCK = Clock.fixed(Instant.parse("2025-01-10T00:00:00Z"), ZoneId.of("Europe/Berlin"));
    private static final OptionalLong NO_TIME = OptionalLong.empty();

    private static ParsedLine parse(String record) {
        return new LineParser(LogFormat.AUTO, CLOCK).parse(record);
    }

    private static String time(String record) {
        return parse(record).timeNanos().stream()
                .mapToObj(nanos -> Instant.EPOCH.plusNanos(nanos).toString())
                .findFirst()
                .orElse("none");
    }

    @Test
    void jsonFieldsGetTheirPlaces() {
        assertThat(parse("""
                {"Level":50, "time":0.25, "ts":1700000000.5, "msg":"failed", "logger":"db", "none":null, \
                "http":{"status":500, "tags":[1.50, {"a": "b"}]}, "half":"\\ud800"}
                \tat Main.run"""))
                .isEqualTo(new ParsedLine(
                        OptionalLong.of(1_700_000_000_500_000_000L),
                        Severity.ERROR,
                        "db",
                        "failed\n\tat Main.run",
                        Labels.of(
                                "time",
                                "0.25",
                                "http.status",
                                "500",
                                "http.tags",
                                "[1.50,{\"a\":\"b\"}]",
                                "half",
                                "\uFFFD")));
    }

    @Test
    void whatCannotBeReadStays() {
        String record = "time=yesterday level=loud user=\"A \\\"B\\\"\"";
        assertThat(parse(record))
                .isEqualTo(new ParsedLine(
                        NO_TIME,
                        Severity.UNKNOWN,
                        "",
                        record,
                        Labels.of("time", "yesterday", "level", "loud", "user", "A \"B\"")));
    }

    @Test
    void logfmtKeepsTheLinesBelowIt() {
        assertThat(parse("level=warn msg=\"disk full\" target=fs free=0\nmore"))
                .isEqualTo(new ParsedLine(NO_TIME, Severity.WARN, "fs", "disk full\nmore", Labels.of("free", "0")));
    }

    @Test
    void aRecordThatDoesNotFitIsKeptWhole() {
        String many = IntStream.range(0, 100).mapToObj(i -> "k" + i + "=v").collect(Collectors.joining(" "))
                + " msg=m level=info";
        assertThat(parse(many).attributes().size()).isEqualTo(Limits.DEFAULT.labelsPerSeries());
        assertThat(parse(many).severity()).isEqualTo(Severity.INFO);
        assertThat(parse(many).message()).isEqualTo(many);
        for (String record : List.of(
                "msg=m a=1 b=" + "é".repeat(2049),
                "msg=m a=1 " + "k".repeat(1025) + "=1",
                "msg=m a=1 a=2",
                "msg=m a=1 stray",
                "{\"msg\":\"m\",\"a\":1,\"\":2}")) {
            assertThat(parse(record))
                    .isEqualTo(new ParsedLine(NO_TIME, Severity.UNKNOWN, "", record, Labels.of("a", "1")));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "x=1",
                "x=1 is the answer",
                "we set a=1 b=2",
                "{\"a\":1} and more",
                "{\"a\":",
                "[1]",
                "{a=1 b=2}"
            })
    void otherTextIsPlain(String record) {
        assertThat(parse(record)).isEqualTo(new ParsedLine(NO_TIME, Severity.UNKNOWN, "", record, Labels.EMPTY));
    }

    @Test
    void aGivenFormatIsTheOnlyOneTried() {
        assertThat(new LineParser(LogFormat.LOGFMT, CLOCK).parse("msg=hi").message())
                .isEqualTo("hi");
        assertThat(new LineParser(LogFormat.JSON, CLOCK).parse("msg=hi a=1").message())
                .isEqualTo("msg=hi a=1");
        assertThat(new LineParser(LogFormat.PLAIN, CLOCK).parse("{\"a\":1}").attributes())
                .isEqualTo(Labels.EMPTY);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-07-02T03:04:05.123456789Z up                    | 2024-07-02T03:04:05.123456789Z
            2024-07-02 03:04:05,5 up                             | 2024-07-02T01:04:05.500Z
            [2024/01/02 03:04:05] up                             | 2024-01-02T02:04:05Z
            2024-01-02 03:04:05 -0530 up                         | 2024-01-02T08:34:05Z
            2024-01-02T03:04:05+05:30: up                        | 2024-01-01T21:34:05Z
            2024-01-02 03:04:05 UTC [12] up                      | 2024-01-02T03:04:05Z
            2024-01-02 03:04:05 -12 degrees                      | 2024-01-02T02:04:05Z
            Jan  9 03:04:05 web sshd[1]: up                      | 2025-01-09T02:04:05Z
            <13>Dec 31 03:04:05 web up                           | 2024-12-31T02:04:05Z
            Feb 29 03:04:05 web up                               | 2024-02-29T02:04:05Z
            <165>1 2024-01-02T03:04:05Z web up                   | 2024-01-02T03:04:05Z
            ::1 - ann [02/Jan/2024:03:04:05 +0100] "GET /" 200   | 2024-01-02T02:04:05Z
            {"ts":1700000000}                                    | 2023-11-14T22:13:20Z
            {"ts":"1700000000123"}                               | 2023-11-14T22:13:20.123Z
            {"ts":1700000000123456}                              | 2023-11-14T22:13:20.123456Z
            {"@timestamp":1700000000123456789}                   | 2023-11-14T22:13:20.123456789Z
            {"time":"2024-01-02 03:04:05 PST"}                   | none
            2024-02-30 03:04:05 up                               | none
            9999-01-02 03:04:05 up                               | none
            May I come in                                        | none
            """)
    void readsTimes(String record, String expected) {
        assertThat(time(record)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-01-02 03:04:05 [main] WARN c.e.App - an ERROR   | WARN
            2024/01/02 03:04:05 [error] 12#12: no file           | ERROR
            2024-01-02T03:04:05Z info started                    | INFO
            Jan  9 03:04:05 web app[1]: warning: low             | WARN
            ERROR:root:failed                                    | ERROR
            started with level=debug                             | DEBUG
            2024-01-02 03:04:05 Alert sent without error         | UNKNOWN
            ::1 - - [02/Jan/2024:03:04:05 +0100] "GET ERROR"     | UNKNOWN
            MAX_ERROR is 3                                       | UNKNOWN
            """)
    void aLevelWordMustStandOut(String record, Severity expected) {
        assertThat(parse(record).severity()).isEqualTo(expected);
    }

    @Test
    void aDamagedRecordStillHasAMessage() {
        List<String> sound = List.of(
                "{\"ts\":1.7e9,\"a\":[1,{\"b\":[]}],\"c\":{\"d\":\"\\u00e9\"}}",
                "time=2024-01-02T03:04:05.1+01:00 a=\"\\x41\" b=",
                "<13>Feb 29 03:04:05 [02/Jan/2024:03:04:05 +0100] [warn]");
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            String model = sound.get(i % sound.size());
            StringBuilder record = new StringBuilder(model.substring(0, 1 + random.nextInt(model.length())));
            record.setCharAt(random.nextInt(record.length()), model.charAt(random.nextInt(model.length())));
            assertThat(parse(record.toString()).message()).isEqualTo(record.toString());
        }
        assertThat(parse("{\"a\":".repeat(10_000)).attributes()).isEqualTo(Labels.EMPTY);
    }
}
