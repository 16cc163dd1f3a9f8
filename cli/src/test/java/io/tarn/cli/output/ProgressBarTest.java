package io.tarn.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
    @Test
    void itIsDrawnWhenItChangesAndFitsALine() {
        StringWriter terminal = new StringWriter();
        ProgressBar bar = new ProgressBar(new PrintWriter(terminal));
        bar.erase();
        bar.show("Checking a\n", 0.5);
        bar.show("Checking a\n", 0.504);
        bar.show("Importing " + "folder/".repeat(20) + "a.csv", 1);
        bar.erase();
        assertThat(terminal.toString().split("\r\033\\[K", -1))
                .containsExactly(
                        "",
                        "[###############               ] 50% Checking a\\n",
                        "[##############################] 100% Importing .../folder/folder/folder/a.csv",
                        "");
    }
}
