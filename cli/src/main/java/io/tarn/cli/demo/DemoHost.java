package io.tarn.cli.demo;

import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Digest;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import io.tarn.wire.Temporality;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;

/** One host's telemetry, as a function of time alone. */
final class DemoHost {
    static final long TICK_MILLIS = 15_000;

    private static final int CPUS = 4;
    private static final double MEMORY_BYTES = 16L << 30;
    private static final double DISK_BYTES = 200L << 30;
    private static final double BUSY_THRESHOLD = 0.62;
    private static final List<Double> BOUNDS = List.of(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5);
    private static final List<String> ROUTES = List.of("/", "/api/orders", "/api/search");

    /** Hosts reboot weekly, each at its own time, which resets their counters. */
    private static final long UPTIME_SECONDS = Duration.ofDays(7).toSeconds();

    private final String name;
    private final String role;
    private final int number;
    private final Wave busy;

    DemoHost(String name, String role, int number) {
        this.name = name;
        this.role = role;
        this.number = number;
        this.busy = new Wave(0.25 + 0.05 * number, 0.22, 0.9 * number);
    }

    /** The ticks from one to another, both included, or fewer if the host reboots between them. */
    Batch batch(long firstTick, long lastTick) {
        long boot = bootSeconds(firstTick);
        List<Long> ticks = LongStream.rangeClosed(firstTick, lastTick)
                .filter(tick -> bootSeconds(tick) == boot)
                .boxed()
                .toList();
        Recorder recorder = new Recorder(ticks, boot);
        recordHost(recorder);
        recordDisk(recorder);
        if (role.equals("web")) {
            recordRequests(recorder);
        }
        return new Batch(
                new BatchKey(name, "demo", firstTick, ticks.get(ticks.size() - 1)),
                Labels.of("host", name, "instance", name + ":9100", "job", role),
                recorder.series,
                ticks.stream().map(this::log).toList(),
                ticks.stream().flatMap(tick -> alert(tick).stream()).toList());
    }

    private long bootSeconds(long tick) {
        long seconds = tick * TICK_MILLIS / 1000;
        return seconds - Math.floorMod(seconds + number * 100_000L, UPTIME_SECONDS);
    }

    private void recordHost(Recorder out) {
        out.gauge("up", "Whether the host is reporting.", seconds -> 1);
        out.gauge(
                "node_load1",
                "Load average over one minute.",
                seconds -> Math.round(busy.level(seconds) * CPUS * 100) / 100.0);
        out.gauge("node_memory_MemTotal_bytes", "Usable memory.", seconds -> MEMORY_BYTES);
        out.gauge(
                "node_memory_MemAvailable_bytes",
                "Memory available without swapping.",
                seconds -> Math.rint(MEMORY_BYTES * (0.8 - 0.6 * busy.level(seconds))));
        out.gauge("node_boot_time_seconds", "When the host booted.", seconds -> (double) out.boot);
        out.gauge(
                "node_uname_info",
                "What uname says.",
                Labels.of("sysname", "Linux", "release", "6.12.0", "machine", "x86_64"),
                seconds -> 1);
        out.gauge(
                "tarn_agent_queue_bytes",
                "What waits to be uploaded.",
                seconds -> Math.rint(6000 * busy.level(seconds)));
        Map<String, Wave> modes = new TreeMap<>(Map.of(
                "user",
                busy.times(0.7),
                "system",
                busy.times(0.22),
                "iowait",
                busy.times(0.08),
                "idle",
                new Wave(1 - busy.mean(), -busy.swing(), busy.phase())));
        for (int cpu = 0; cpu < CPUS; cpu++) {
            Labels labels = Labels.of("cpu", Integer.toString(cpu));
            modes.forEach((mode, share) -> out.counter(
                    "node_cpu_seconds_total",
                    "Seconds that the CPUs spent in each mode.",
                    labels.with("mode", mode),
                    share,
                    100));
        }
        out.counter(
                "node_network_receive_bytes_total", "Bytes received.", Labels.of("device", "eth0"), busy.times(4e6), 1);
        out.counter(
                "node_network_transmit_bytes_total", "Bytes sent.", Labels.of("device", "eth0"), busy.times(9e6), 1);
    }

    /** It fills from one boot to the next. */
    private void recordDisk(Recorder out) {
        Labels root = Labels.of("device", "/dev/vda1", "fstype", "ext4", "mountpoint", "/");
        out.gauge("node_filesystem_size_bytes", "The file system's size.", root, seconds -> DISK_BYTES);
        out.gauge(
                "node_filesystem_avail_bytes",
                "Its free space.",
                root,
                seconds -> Math.rint(
                        DISK_BYTES * (0.7 - 0.13 * number - 0.05 * (seconds - (double) out.boot) / UPTIME_SECONDS)));
        Labels disk = Labels.of("device", "vda");
        out.counter("node_disk_read_bytes_total", "Bytes read.", disk, busy.times(2e6 * (number + 1)), 1);
        out.counter("node_disk_written_bytes_total", "Bytes written.", disk, busy.times(5e6 * (number + 1)), 1);
    }

    private void recordRequests(Recorder out) {
        for (int i = 0; i < ROUTES.size(); i++) {
            Labels route = Labels.of("route", ROUTES.get(i));
            Wave requests = busy.times(120.0 / (i + 1));
            out.counter(
                    "http_requests_total", "Requests answered.", route.with("code", "200"), requests.times(0.985), 1);
            out.counter(
                    "http_requests_total", "Requests answered.", route.with("code", "500"), requests.times(0.015), 1);
            out.histogram(
                    "http_request_duration_seconds", "Time to answer a request.", route, requests, 0.02 + 0.06 * i);
        }
    }

    private LogRecord log(long tick) {
        Random random = new Random(new Digest().add(name).add(tick).finish().low());
        long nanos = TimeUnit.MILLISECONDS.toNanos(tick * TICK_MILLIS - random.nextInt((int) TICK_MILLIS));
        if (!role.equals("web")) {
            return new LogRecord(
                    nanos, Severity.INFO, role, "finished " + (20 + random.nextInt(400)) + " jobs", Labels.EMPTY);
        }
        String route = ROUTES.get(random.nextInt(ROUTES.size()));
        return random.nextInt(20) == 0
                ? new LogRecord(
                        nanos,
                        Severity.ERROR,
                        "http",
                        "GET " + route + " 500: upstream timed out",
                        Labels.of("route", route, "code", "500"))
                : new LogRecord(
                        nanos,
                        Severity.INFO,
                        "http",
                        "GET " + route + " 200 in " + (3 + random.nextInt(180)) + " ms",
                        Labels.of("route", route, "code", "200"));
    }

    private Optional<Alert> alert(long tick) {
        boolean high = busy.level(tick * TICK_MILLIS / 1000.0) > BUSY_THRESHOLD;
        if (high == (busy.level((tick - 1) * TICK_MILLIS / 1000.0) > BUSY_THRESHOLD)) {
            return Optional.empty();
        }
        return Optional.of(new Alert(
                TimeUnit.MILLISECONDS.toNanos(tick * TICK_MILLIS),
                "HighCpu",
                high ? Alert.State.FIRING : Alert.State.RESOLVED,
                Labels.of("severity", "warning")));
    }

    private static final class Recorder {
        private final List<Series> series = new ArrayList<>();
        private final List<Long> times;
        private final long boot;

        Recorder(List<Long> ticks, long boot) {
            this.times = ticks.stream().map(tick -> tick * TICK_MILLIS).toList();
            this.boot = boot;
        }

        void gauge(String metric, String help, DoubleUnaryOperator value) {
            gauge(metric, help, Labels.EMPTY, value);
        }

        void gauge(String metric, String help, Labels labels, DoubleUnaryOperator value) {
            add(metric, help, labels, MetricKind.GAUGE, samples(value), List.of());
        }

        void counter(String metric, String help, Labels labels, Wave rate, double stepsPerUnit) {
            add(
                    metric,
                    help,
                    labels,
                    MetricKind.COUNTER,
                    samples(seconds -> Math.floor(rate.total((double) boot, seconds) * stepsPerUnit) / stepsPerUnit),
                    List.of());
        }

        /** Durations are spread exponentially around their mean. */
        void histogram(String metric, String help, Labels labels, Wave rate, double mean) {
            List<HistogramSample> samples = new ArrayList<>();
            for (long time : times) {
                double count = Math.floor(rate.total((double) boot, time / 1000.0));
                List<HistogramSample.Bucket> buckets = BOUNDS.stream()
                        .map(bound -> new HistogramSample.Bucket(bound, Math.floor(count * -Math.expm1(-bound / mean))))
                        .toList();
                samples.add(new HistogramSample(time, buckets, count, count * mean, false));
            }
            add(metric, help, labels, MetricKind.HISTOGRAM, List.of(), samples);
        }

        private List<Sample> samples(DoubleUnaryOperator value) {
            return times.stream()
                    .map(time -> Sample.of(time, value.applyAsDouble(time / 1000.0)))
                    .toList();
        }

        private void add(
                String metric,
                String help,
                Labels labels,
                MetricKind kind,
                List<Sample> samples,
                List<HistogramSample> histograms) {
            series.add(new Series(
                    metric,
                    labels,
                    kind,
                    "",
                    help,
                    Temporality.CUMULATIVE,
                    boot * 1000,
                    samples,
                    histograms,
                    List.of()));
        }
    }
}
