package io.tarn.gateway.eval;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.Durations;
import io.tarn.gateway.syntax.Numbers;
import io.tarn.gateway.syntax.Parser;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the scripts beside it, which use a part of the format of Prometheus's language tests. One addition: a series
 * with the label {@code temporality="delta"} is loaded as a delta series.
 */
class ScriptsTest {
    private static final Pattern EVAL =
            Pattern.compile("eval (?:instant at (\\S+)|range from (\\S+) to (\\S+) step (\\S+)) (.+)");
    private static final Pattern SERIES = Pattern.compile("([a-z_][\\w:]*(?:\\{.*})?|\\{.*})\\s+(.*)");
    private static final Pattern RUN = Pattern.compile("(.+?)([+-].+)x(\\d+)");

    @TestFactory
    Stream<DynamicTest> scripts() throws Exception {
        List<DynamicTest> cases = new ArrayList<>();
        try (Stream<Path> files =
                Files.list(Path.of(ScriptsTest.class.getResource("/scripts").toURI()))) {
            for (Path file : files.sorted().toList()) {
                MemoryStorage storage = new MemoryStorage();
                for (String block : Files.readString(file)
                        .replaceAll("(?m)^#.*", "")
                        .strip()
                        .split("\n(?=\\S)", -1)) {
                    List<String> lines = block.lines()
                            .map(String::strip)
                            .filter(line -> !line.isEmpty())
                            .toList();
                    List<String> body = lines.subList(1, lines.size());
                    if (lines.get(0).startsWith("load ")) {
                        body.forEach(line -> load(storage, millis(lines.get(0).substring(5)), line));
                    } else {
                        cases.add(DynamicTest.dynamicTest(
                                file.getFileName() + ": " + lines.get(0), () -> check(storage, lines.get(0), body)));
                    }
                }
            }
        }
        return cases.stream();
    }

    private static long millis(String duration) {
        return Durations.parse(duration).orElseThrow().toMillis();
    }

    private static Map.Entry<Labels, List<Sample>> parse(String line, long step) {
        Matcher matcher = SERIES.matcher(line);
        assertThat(matcher.matches()).as(line).isTrue();
        Map<String, String> labels = new HashMap<>();
        if (!matcher.group(1).equals("{}")) {
            Parser.parseSelector(matcher.group(1)).forEach(label -> labels.put(label.name(), label.value()));
        }
        List<Sample> samples = new ArrayList<>();
        long time = 0;
        for (String word : matcher.group(2).split(" +", -1)) {
            Matcher run = RUN.matcher(word);
            for (int i = 0; i <= (run.matches() ? Integer.parseInt(run.group(3)) : 0); i++, time += step) {
                if (word.equals("stale")) {
                    samples.add(Sample.staleMarker(time));
                } else if (!word.equals("_")) {
                    samples.add(Sample.of(
                            time, run.matches() ? number(run.group(1)) + i * number(run.group(2)) : number(word)));
                }
            }
        }
        return Map.entry(Labels.of(labels), samples);
    }

    private static double number(String text) {
        return Numbers.parse(text).orElseThrow();
    }

    private static void load(MemoryStorage storage, long step, String line) {
        Map.Entry<Labels, List<Sample>> series = parse(line, step);
        storage.add(new FlatSeries(
                series.getKey().without("temporality"),
                series.getKey().get("temporality").equals("delta"),
                0,
                series.getValue(),
                List.of()));
    }

    private static void check(MemoryStorage storage, String command, List<String> body) {
        Matcher eval = EVAL.matcher(command);
        assertThat(eval.matches()).as(command).isTrue();
        QueryTimes times = eval.group(1) != null
                ? QueryTimes.instant(millis(eval.group(1)))
                : new QueryTimes(millis(eval.group(2)), millis(eval.group(3)), millis(eval.group(4)));
        try (QueryContext context = new QueryContext("default", MemoryStorage.SETTINGS, Duration.ofMinutes(1))) {
            if (!body.isEmpty() && body.get(0).startsWith("expect fail regex: ")) {
                assertThatThrownBy(() -> storage.evaluate(eval.group(5), times, context), command)
                        .hasMessageFindingMatch(body.get(0).substring("expect fail regex: ".length()));
                return;
            }
            QueryResult result = storage.evaluate(eval.group(5), times, context);
            assertThat(!context.warnings().isEmpty())
                    .as("warnings of " + command)
                    .isEqualTo(body.contains("expect warn"));
            assertThat(!context.infos().isEmpty()).as("infos of " + command).isEqualTo(body.contains("expect info"));
            List<String> expected =
                    body.stream().filter(line -> !line.startsWith("expect ")).toList();
            if (result instanceof QueryResult.Scalar scalar) {
                assertThat(rounded(scalar.value())).as(command).isEqualTo(rounded(number(expected.get(0))));
                return;
            }
            // Order always counts here.
            assertThat(((QueryResult.Steps) result).series().stream().map(ScriptsTest::describe))
                    .as(command)
                    .containsExactlyElementsOf(expected.stream()
                            .map(line -> describe(parse(line, 1)))
                            .toList());
        }
    }

    private static String describe(StepSeries series) {
        return describe(Map.entry(
                series.labels(),
                IntStream.range(0, series.to())
                        .filter(series::has)
                        .mapToObj(step -> Sample.of(step, series.value(step)))
                        .toList()));
    }

    private static String describe(Map.Entry<Labels, List<Sample>> series) {
        return series.getKey()
                + series.getValue().stream()
                        .map(sample -> " " + sample.timeMillis() + ":" + rounded(sample.value()))
                        .collect(joining());
    }

    private static String rounded(double value) {
        return String.format(Locale.ROOT, "%.9g", value + 0.0);
    }
}
