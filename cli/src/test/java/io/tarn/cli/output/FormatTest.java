package io.tarn.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FormatTest {
    private static String print(Format format, List<String> columns, Object... cells) throws IOException {
        StringWriter text = new StringWriter();
        try (RowWriter rows = format.open(columns, new PrintWriter(text))) {
            for (int i = 0; i < cells.length; i += columns.size()) {
                rows.write(Arrays.asList(cells).subList(i, i + columns.size()));
            }
        }
        return text.toString();
    }

    @Test
    void csvKeepsTextAsText() throws Exception {
        assertThat(print(
                        Format.CSV,
                        List.of("a", "b"),
                        "=1+1",
                        -2.0,
                        "x,\"y\"\nz",
                        null,
                        "+Inf",
                        Map.of("k", "v"),
                        "@cmd",
                        1.5e9))
                .isEqualTo(
                        "a,b\n'=1+1,-2.0\n\"x,\"\"y\"\"\nz\",\n+Inf,\"{\"\"k\"\":\"\"v\"\"}\"\n'@cmd,1500000000.0\n");
    }

    @Test
    void aTableShowsControlCharactersHarmlessly() throws Exception {
        assertThat(print(Format.TABLE, List.of("text", "n"), "\033[2J\n", 100L, null, 7L))
                .isEqualTo("text           n\n-----------  ---\n\\u001b[2J\\n  100\nNULL           7\n(2 rows)\n");
    }

    @Test
    void jsonIsValidWithNoRowsRepeatedNamesAndNaN() throws Exception {
        assertThat(print(Format.JSON, List.of("a"))).isEqualTo("[]\n");
        assertThat(print(Format.JSON, List.of("a", "a"), Double.NaN, null))
                .isEqualTo("[\n{\"a\":\"NaN\",\"a_2\":null}\n]\n");
    }
}
