package io.tarn.system;

import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Two agents' hosts, a target of Prometheus's, and a host whose name is markup, all with round figures. */
final class SmallFleet {
    static final String MARKUP = "<img src=x onerror=\"injected = 1\"><b>&amp;";
    static final int REQUESTS = 120;
    private static final double MEMORY = 1 << 30;
    private static final Labels WEB = Labels.of("host", "web-1");

    final long start = System.currentTimeMillis();
    private final Tenant tenant;
    private long reported = start / 1000 - 600;
    private long sequence;

    SmallFleet(Tenant tenant) throws Exception {
        this.tenant = tenant;
        report();
        long nanos = start * 1_000_000;
        send(
                "web-1",
                WEB,
                List.of(),
                List.of(
                        new LogRecord(nanos, Severity.ERROR, "app", MARKUP, Labels.of("note", MARKUP)),
                        Logs.line(nanos, "plain")),
                new Alert(nanos, "DiskFull", Alert.State.FIRING, Labels.of("summary", MARKUP)));
        send(
                "api",
                Labels.of("job", "requests"),
                List.of(),
                IntStream.range(0, REQUESTS)
                        .mapToObj(i -> new LogRecord(
                                nanos - i,
                                Severity.INFO,
                                "",
                                "call",
                                Labels.of(
                                        "owner",
                                        i % 4 == 0 ? "o'hara" : "acme",
                                        "status",
                                        i % 4 == 0 ? "500" : "200",
                                        "server",
                                        "files",
                                        "tool",
                                        "read",
                                        "duration_ms",
                                        "40")))
                        .toList());
    }

    /** A sample for each second up to now. */
    void report() throws Exception {
        long[] seconds = LongStream.rangeClosed(reported + 1, System.currentTimeMillis() / 1000)
                .toArray();
        if (seconds.length == 0) {
            return;
        }
        reported = seconds[seconds.length - 1];
        host("web-1", WEB, 0.25, seconds);
        host("prometheus", Labels.of("instance", "node:9100"), 0.5, seconds);
        host("db-1", Labels.of("host", "db-1"), 0.75, seconds);
        send(
                "odd",
                Labels.of("host", MARKUP),
                IntStream.range(0, 60)
                        .mapToObj(i -> series("many", Labels.of("n", "" + i), new long[] {reported}, second -> i))
                        .toList(),
                List.of());
    }

    /** Its memory was fuller for a minute. */
    void host(String agent, Labels labels, double busy, long[] seconds) throws Exception {
        send(
                agent,
                labels,
                List.of(
                        series("node_boot_time_seconds", Labels.EMPTY, seconds, second -> 1),
                        series(
                                "node_network_transmit_bytes_total",
                                Labels.of("device", "eth0"),
                                seconds,
                                second -> 1024 * (double) second),
                        series("node_load1", Labels.EMPTY, seconds, second -> busy),
                        series(
                                "node_cpu_seconds_total",
                                Labels.of("mode", "idle"),
                                seconds,
                                second -> (1 - busy) * (double) second),
                        series(
                                "node_cpu_seconds_total",
                                Labels.of("mode", "user"),
                                seconds,
                                second -> busy * (double) second),
                        series("node_memory_MemTotal_bytes", Labels.EMPTY, seconds, second -> MEMORY),
                        series(
                                "node_memory_MemAvailable_bytes",
                                Labels.EMPTY,
                                seconds,
                                second -> MEMORY * (second < start / 1000 - 540 ? 0.1 : 0.5))),
                List.of());
    }

    void gauge(String metric, double value) throws Exception {
        send("web-1", WEB, List.of(series(metric, Labels.EMPTY, new long[] {reported}, second -> value)), List.of());
    }

    void error(String message) throws Exception {
        send(
                "web-1",
                WEB,
                List.of(),
                List.of(new LogRecord(
                        System.currentTimeMillis() * 1_000_000, Severity.ERROR, "app", message, Labels.EMPTY)));
    }

    private static Series series(String metric, Labels labels, long[] seconds, LongToDoubleFunction value) {
        return Series.of(
                metric,
                labels,
                MetricKind.GAUGE,
                LongStream.of(seconds)
                        .mapToObj(second -> Sample.of(second * 1000, value.applyAsDouble(second)))
                        .toList());
    }

    private void send(String agent, Labels host, List<Series> series, List<LogRecord> logs, Alert... alerts)
            throws Exception {
        sequence++;
        tenant.store(new Batch(new BatchKey(agent, "boot", sequence, sequence), host, series, logs, List.of(alerts)));
    }
}
