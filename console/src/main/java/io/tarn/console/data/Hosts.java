package io.tarn.console.data;

import io.tarn.console.formula.Row;
import io.tarn.console.schema.QueryTemplate;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** A host is the label {@code host} of its series or, for Prometheus's targets that have none, {@code instance}. */
public final class Hosts {
    public static final String LABEL = "host";
    private static final String OTHER_LABEL = "instance";

    private static final List<String> SIGNS_OF_LIFE =
            List.of("node_boot_time_seconds", "tarn_agent_heartbeat_timestamp_seconds");

    /** Other targets, such as pods and probes, are no hosts. */
    private static final String DOWN = "up{job=~\".*node.*\"} == 0";

    /** An agent may upload again between the window's end and the answer. */
    private static final long UPLOAD_SLACK_MILLIS = 60_000;

    private Hosts() {}

    static String of(Labels labels) {
        return labels.firstOf(List.of(LABEL, OTHER_LABEL));
    }

    static String matcher(String host, Window window, Sources sources) {
        boolean isHost = host.isEmpty() || sources.hasLabel(LABEL, host, window);
        return QueryTemplate.matcher(isHost ? LABEL : OTHER_LABEL, host);
    }

    private static String lastSeen(UnaryOperator<String> seconds) {
        return SIGNS_OF_LIFE.stream()
                .map(seconds)
                .collect(Collectors.joining(" or ", "max by (host, instance, job) (", ")"));
    }

    /** By name: those that reported in the window, through their metrics or an agent's upload, and node exporters that are down. */
    public static List<Row> rows(Window window, Sources sources) {
        Map<String, Set<String>> jobs = new TreeMap<>();
        Map<String, Double> lastSeen = new HashMap<>();
        for (Row agent : sources.agents()) {
            if (agent.get("host") instanceof String host
                    && agent.get("last_upload") instanceof Double time
                    && time >= (double) window.from()
                    && time <= (double) (window.to() + UPLOAD_SLACK_MILLIS)) {
                jobs.computeIfAbsent(host, name -> new TreeSet<>());
                lastSeen.merge(host, Math.min(time, (double) window.to()), Math::max);
            }
        }
        List<Sources.Sampled> found = new ArrayList<>(
                sources.query(lastSeen(metric -> "timestamp(" + metric + ")"), window.to(), window.to(), 0));
        found.addAll(sources.query(DOWN, window.to(), window.to(), 0));
        // The start of each step that has a report. Rollups can answer this, where the exact time would need every
        // sample.
        long step = window.step();
        String bySteps =
                lastSeen(metric -> "0 * count_over_time(" + metric + "[" + step + "ms]) + time() - " + step / 1000);
        sources.orWarn(
                        "hosts that have fallen silent",
                        () -> sources.query(bySteps, window.firstStep() + step, window.lastStep() + step, step))
                .ifPresent(found::addAll);
        for (Sources.Sampled series : found) {
            String host = of(series.labels());
            jobs.computeIfAbsent(host, name -> new TreeSet<>())
                    .add(series.labels().get("job"));
            for (int i = 0; i < series.points().size(); i++) {
                lastSeen.merge(host, series.points().value(i) * 1000, Math::max);
            }
        }

        jobs.remove("");
        lastSeen.values().removeIf(time -> time <= 0);
        jobs.values().forEach(names -> names.remove(""));
        return jobs.entrySet().stream()
                .map(host -> Row.EMPTY
                        .with("host", host.getKey())
                        .with("jobs", String.join(", ", host.getValue()))
                        .with("last_seen", lastSeen.get(host.getKey())))
                .toList();
    }
}
