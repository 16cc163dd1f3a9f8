package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.cli.stack.Ports;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prometheus's own language tests, run over HTTP. It runs before any test restarts the gateway, whose tail then answers alone. */
class ConformanceIT {
    /** These spend most of their cases above the storage. They run against the tables too with {@code -Dconformance.all=true}. */
    private static final String OF_THE_EVALUATOR =
            "(operators|histograms|duration_expression|literals|limit|trig_functions|at_modifier|subquery|name_label_dropping)\\.test";

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lake", "files"})
    void everyCasePasses(String source) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Peers.program("python3"), Peers.shared("tools/promql-check").toString()));
        try (Stream<Path> files = Files.list(Peers.shared("promql-tests"))) {
            boolean all = source.equals("auto") || Boolean.getBoolean("conformance.all");
            files.filter(file -> all || !file.getFileName().toString().matches(OF_THE_EVALUATOR))
                    .map(Path::toString)
                    .filter(name -> name.endsWith(".test"))
                    .sorted()
                    .forEach(command::add);
        }
        Stack stack = Stack.shared();
        command.addAll(List.of(
                "--ingest",
                Ports.url(stack.port).toString(),
                "--query",
                Ports.url(stack.port + 1).toString(),
                "--param",
                "source=" + source));
        if (!source.equals("auto")) {
            command.addAll(List.of("--after-load", "bin/tarn flush --port " + stack.port));
        }
        String report = Command.run(new ProcessBuilder(command).directory(Peers.HOME.toFile()))
                .text();
        assertThat(report).contains(" passed, 0 failed");
        System.out.println("source=" + source + ": " + report.strip());
    }
}
