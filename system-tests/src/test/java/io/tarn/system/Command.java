package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program that has run to its end. Its output is held byte for byte. */
record Command(int status, String output, String errors) {
    static Command run(ProcessBuilder builder) throws IOException, InterruptedException {
        Path output = Files.createTempFile("tarn-test", ".out");
        Path errors = Files.createTempFile("tarn-test", ".err");
        Process process = builder.redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(process.waitFor(20, TimeUnit.MINUTES))
                    .as("%s ends", builder.command())
                    .isTrue();
            return new Command(
                    process.exitValue(),
                    Files.readString(output, StandardCharsets.ISO_8859_1),
                    Files.readString(errors));
        } finally {
            process.destroyForcibly();
            Files.delete(output);
            Files.delete(errors);
        }
    }

    static Command run(String... command) throws IOException, InterruptedException {
        return run(new ProcessBuilder(command));
    }

    static ProcessBuilder tarn(Object... arguments) {
        return new ProcessBuilder(Stream.concat(Stream.of(Peers.HOME.resolve("bin/tarn")), Stream.of(arguments))
                .map(String::valueOf)
                .toList());
    }

    /** A real Prometheus on loopback. */
    static ProcessBuilder prometheus(int port, Path settings, Path tsdb) {
        return new ProcessBuilder(
                "prometheus",
                "--web.listen-address=127.0.0.1:" + port,
                "--config.file=" + settings,
                "--storage.tsdb.path=" + tsdb);
    }

    byte[] bytes() {
        assertThat(status).as("%s%s", output, errors).isZero();
        return output.getBytes(StandardCharsets.ISO_8859_1);
    }

    /** The output of a command that must have succeeded. */
    String text() {
        return new String(bytes(), UTF_8);
    }
}
