package io.tarn.importer;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.wire.Labels;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonLogsTest {
    @Test
    void aLineBecomesARecordInAStream() throws IOException {
        Trial trial = new Trial();
        trial.labels = Labels.of("host", "web-1");
        assertThat(trial.run(
                        "{\"time\":0.25,\"ts\":\"2 Jan 2024 03:04\",\"level\":40,\"logger\":\"db\",\"msg\":\"slow\"}"))
                .containsExactly(
                        "2024-01-02T03:04:00Z {host=\"web-1\", level=\"warn\", severity=\"warn\", target=\"db\"} slow {time=\"0.25\"}");
    }

    @Test
    void aSecondLevelCannotReplaceTheFirst() throws IOException {
        assertThat(new Trial().run("{\"ts\":1700000000,\"level\":\"info\",\"severity\":\"critical\",\"msg\":\"m\"}"))
                .singleElement()
                .asString()
                .endsWith("{level=\"info\", severity=\"info\"} m {severity_extracted=\"critical\"}");
    }

    @Test
    void linesOfOneTimeStayApartAndInOrder() throws IOException {
        String line = "{\"ts\":1700000000,\"msg\":\"again\"}\n";
        assertThat(new Trial().run(line + line + line.replace("00,", "01,") + line))
                .extracting(stored -> stored.substring("2023-11-14T22:13:".length(), stored.indexOf('Z')))
                .containsExactly("20", "20.000000001", "21", "20.000000002");
    }

    @Test
    void aFileThatHasGrownGivesItsOldRowsAgain() throws IOException {
        Random random = new Random(1);
        List<String> lines = IntStream.range(0, 25_000)
                .mapToObj(i -> "{\"ts\":" + (1_700_000_000 + i / 10 + random.nextInt(3)) + ",\"msg\":\"m"
                        + random.nextInt(2) + "\"}")
                .toList();
        List<String> whole = new Trial().run(String.join("\n", lines));
        assertThat(new HashSet<>(whole)).hasSize(lines.size());
        assertThat(new Trial().run(String.join("\r\n", lines.subList(0, 20_005))))
                .isEqualTo(whole.subList(0, 20_005));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"msg":"m"}                              | f:2: the line has no field time
            {"time":"03:04:05","date":"2024-01-02"}  | f:2: cannot read the time "03:04:05"
            {"time":12}                              | f:2: cannot read the time "12": its unit is unclear
            {"time":"01/02/2024"}                    | f:2: "01/02/2024" may be
            {"time":"1500-01-01"}                    | f:2: the time reads as 1500-01-01T00:00:00Z, which is too far in the past
            {"time":1700000000,"msg":"cut            | f:2: the JSON object is not closed
            {"time":1700000000,}                     | f:2: not valid JSON
            {"time":1700000000}{"time":1700000001}   | f:2: there is more text after the JSON object
            panic: out of memory                     | f:2: not a JSON object
            """)
    void aWrongLineGetsItsCause(String line, String message) {
        assertThat(new Trial().refusal("{\"ts\":1700000000}\n" + line)).startsWith(message);
    }

    @Test
    void aDocumentOrAnOverlongMessageIsRefused() {
        assertThat(new Trial().refusal("[\n{\"ts\":1700000000}\n]")).contains("f:1: this is a JSON document");
        assertThat(new Trial().refusal("{\"ts\":1700000000,\"msg\":\"" + "m".repeat(300_000) + "\"}"))
                .contains("f:1: ", "message_bytes");
    }
}
