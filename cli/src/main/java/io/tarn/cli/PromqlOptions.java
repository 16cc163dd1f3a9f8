package io.tarn.cli;

import io.tarn.config.ConfigException;
import io.tarn.config.Durations;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A PromQL query with its times. */
final class PromqlOptions {

    @Parameters(paramLabel = "PROMQL", description = "The expression, in quotes.")
    private String query = "";

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description =
                    "When to evaluate (default: now). A time is RFC 3339, Unix seconds, or a duration ago such as 1h.")
    private @Nullable String time;

    @Option(names = "--start", paramLabel = "TIME", description = "Evaluates over a range from this time.")
    private @Nullable String start;

    @Option(names = "--end", paramLabel = "TIME", description = "The end of the range (default: now).")
    private @Nullable String end;

    @Option(names = "--step", paramLabel = "DURATION", description = "The range's resolution (default: 1m).")
    private @Nullable String step;

    @Option(
            names = "--source",
            paramLabel = "SOURCE",
            description =
                    "auto (default); files or lake for committed tables only, read by the gateway or by Trino; raw for lake without rollups.")
    private @Nullable String source;

    @Option(names = "--snap", description = "Moves windows onto nearby edges of rollup buckets, which is quicker.")
    private boolean snap;

    boolean isRange() {
        return start != null;
    }

    Map<String, String> parameters() {
        if (start == null ? end != null || step != null : time != null) {
            throw new ConfigException("give either --time, or --start with --end and --step");
        }
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        Map<String, String> parameters = new LinkedHashMap<>();
        parameters.put("query", query);
        if (start != null) {
            parameters.put("start", absolute(start, now));
            parameters.put("end", end == null ? now.toString() : absolute(end, now));
            parameters.put("step", step == null ? "1m" : step);
        } else if (time != null) {
            parameters.put("time", absolute(time, now));
        }
        if (source != null) {
            parameters.put("source", source);
        }
        if (snap) {
            parameters.put("snap", "true");
        }
        return parameters;
    }

    /** A duration means that long ago. */
    static String absolute(String time, Instant now) {
        return Durations.parse(time).map(ago -> now.minus(ago).toString()).orElse(time);
    }
}
