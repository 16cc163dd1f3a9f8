package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ConsoleScriptsTest {
    @Test
    void areTypedAndFormattedAndPassTheirTests() throws Exception {
        Path console = Peers.HOME.resolve("console");
        Peers.npmInstall(console);
        assertThat(Command.run(new ProcessBuilder("npm", "test").directory(console.toFile()))
                        .text())
                .containsPattern("pass [1-9]");
    }
}
