package io.tarn.bench;

import io.tarn.bench.data.Fleet;
import io.tarn.bench.data.Spool;
import io.tarn.bench.servers.Sender;
import io.tarn.bench.servers.Server;
import io.tarn.bench.servers.Workers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Twenty panels, with the step and rate interval that Grafana gives a day. New scrapes arrive before each refresh. */
final class Dashboard {
    static final long STEP = 2 * Trial.MINUTE;

    /** As many as a browser opens. */
    private static final int CONNECTIONS = 6;

    private static final List<String> PANELS = """
        sum by (mode) (rate(node_cpu_seconds_total[2m15s]))
        1 - avg by (job) (rate(node_cpu_seconds_total{mode="idle"}[2m15s]))
        sum by (cpu) (rate(node_cpu_seconds_total{instance="10.0.0.4:9100", mode!="idle"}[2m15s]))
        node_load1
        max by (job) (node_load15)
        1 - node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes
        sum by (job) (node_memory_Cached_bytes)
        min by (mountpoint) (node_filesystem_avail_bytes / node_filesystem_size_bytes)
        sum by (job) (rate(node_disk_read_bytes_total[2m15s]))
        sum by (job) (rate(node_disk_written_bytes_total[2m15s]))
        max by (device) (rate(node_disk_io_time_seconds_total[2m15s]))
        sum by (instance) (rate(node_network_receive_bytes_total{device!="lo"}[2m15s]))
        sum by (job) (rate(node_network_transmit_bytes_total{device=~"eth.*"}[2m15s]))
        sum(rate(node_netstat_Tcp_RetransSegs[2m15s])) / sum(rate(node_netstat_Tcp_OutSegs[2m15s]))
        avg by (job) (rate(node_context_switches_total[2m15s]))
        sum by (handler) (rate(http_requests_total[2m15s]))
        sum(rate(http_requests_total{code=~"5.."}[2m15s])) / sum(rate(http_requests_total[2m15s]))
        histogram_quantile(0.99, sum by (le) (rate(http_request_duration_seconds_bucket[2m15s])))
        max by (job) (max_over_time(scrape_duration_seconds[2m]))
        sum by (job) (up)
        """.lines().toList();

    private final Trial trial;
    private final List<Server> servers;
    private final long range;

    Dashboard(Trial trial, List<Server> servers, long range) {
        this.trial = trial;
        this.servers = servers;
        this.range = range;
    }

    /** Takes the fleet up to a time, on which the last refresh ends. */
    void run(Fleet fleet, long lastEnd) throws IOException, InterruptedException {
        long firstEnd = lastEnd - trial.size.runs() * STEP;
        trial.load(fleet.live(firstEnd, trial.spoolFile()), servers);
        String name = PANELS.size() + " panels of " + range / Trial.HOUR + " h";
        trial.add(Row.of(
                name + ", first load",
                "ms",
                show(firstEnd).stream().map(Figure::of).toList()));
        List<List<Double>> refreshes = new ArrayList<>();
        for (long end = firstEnd + STEP; end <= lastEnd; end += STEP) {
            Spool scrapes = fleet.live(end, trial.spoolFile());
            for (Server server : servers) {
                Sender.send(scrapes, server);
                server.awaitIdle();
            }
            refreshes.add(show(end));
        }
        trial.add(Row.of(
                        name + ", refreshing, caches on",
                        "ms",
                        IntStream.range(0, servers.size())
                                .mapToObj(server -> Figure.of(refreshes.stream()
                                        .map(times -> times.get(server))
                                        .toList()))
                                .toList())
                .atMost(1));
    }

    /** How long each server takes for all panels. */
    private List<Double> show(long end) throws IOException, InterruptedException {
        List<Query> queries = PANELS.stream()
                .map(panel -> Query.range(panel, end - range, end, STEP))
                .toList();
        List<byte[][]> answers = new ArrayList<>();
        List<Double> times = new ArrayList<>();
        for (Server server : servers) {
            byte[][] own = new byte[queries.size()][];
            try (Workers browser = new Workers(CONNECTIONS)) {
                long start = System.nanoTime();
                for (int i = 0; i < own.length; i++) {
                    int panel = i;
                    browser.start(
                            () -> own[panel] = server.get(queries.get(panel).path()));
                }
                browser.await();
                times.add(Trial.millisSince(start));
            }
            answers.add(own);
            server.awaitIdle();
        }
        for (int i = 0; i < queries.size(); i++) {
            trial.agreement.check(queries.get(i), answers.get(0)[i], answers.get(1)[i]);
        }
        return times;
    }
}
