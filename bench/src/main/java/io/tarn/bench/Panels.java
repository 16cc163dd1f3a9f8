package io.tarn.bench;

import java.util.List;

/** The benchmark's two dashboards, for a range with the step and rate interval that Grafana gives it. */
enum Panels {
    /** Rates and gauges, for which rollups can stand in. */
    USUAL("""
        sum by (mode) (rate(node_cpu_seconds_total[$rate]))
        1 - avg by (job) (rate(node_cpu_seconds_total{mode="idle"}[$rate]))
        sum by (cpu) (rate(node_cpu_seconds_total{instance="10.0.0.4:9100", mode!="idle"}[$rate]))
        node_load1
        max by (job) (node_load15)
        1 - node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes
        sum by (job) (node_memory_Cached_bytes)
        min by (mountpoint) (node_filesystem_avail_bytes / node_filesystem_size_bytes)
        sum by (job) (rate(node_disk_read_bytes_total[$rate]))
        sum by (job) (rate(node_disk_written_bytes_total[$rate]))
        max by (device) (rate(node_disk_io_time_seconds_total[$rate]))
        sum by (instance) (rate(node_network_receive_bytes_total{device!="lo"}[$rate]))
        sum by (job) (rate(node_network_transmit_bytes_total{device=~"eth.*"}[$rate]))
        sum(rate(node_netstat_Tcp_RetransSegs[$rate])) / sum(rate(node_netstat_Tcp_OutSegs[$rate]))
        avg by (job) (rate(node_context_switches_total[$rate]))
        sum by (handler) (rate(http_requests_total[$rate]))
        sum(rate(http_requests_total{code=~"5.."}[$rate])) / sum(rate(http_requests_total[$rate]))
        histogram_quantile(0.99, sum by (le) (rate(http_request_duration_seconds_bucket[$rate])))
        max by (job) (max_over_time(scrape_duration_seconds[$step]))
        sum by (job) (up)
        """),

    /** Functions that need every sample, joins and subqueries. */
    OF_SAMPLES("""
        sum by (mode) (irate(node_cpu_seconds_total[$rate]))
        irate(node_network_receive_bytes_total{device="eth0"}[$rate])
        quantile_over_time(0.95, node_load1[1h])
        max by (collector) (quantile_over_time(0.5, node_scrape_collector_duration_seconds[$step]))
        predict_linear(node_filesystem_avail_bytes{mountpoint="/"}[6h], 86400)
        sum by (job) (changes(node_procs_running[$rate]))
        changes(node_boot_time_seconds[1h])
        avg by (job) (stddev_over_time(node_memory_MemFree_bytes[30m]))
        quantile by (job) (0.9, irate(node_disk_written_bytes_total[$rate]))
        sum by (instance) (irate(node_cpu_seconds_total{mode!="idle"}[$rate])) / on (instance) count by (instance) (node_cpu_seconds_total{mode="idle"})
        rate(node_disk_read_bytes_total[$rate]) * on (instance) group_left () up
        max_over_time(sum by (job) (rate(http_requests_total[$rate]))[1h7s:$step])
        """);

    private static final int STEPS = 720;

    private final String queries;

    Panels(String queries) {
        this.queries = queries;
    }

    /** Of Grafana's round intervals, the nearest to a panel of some 700 points. */
    static long stepFor(long range) {
        long step = 15_000;
        for (long seconds : List.of(30L, 60L, 120L, 300L, 600L, 900L, 1800L)) {
            step = Math.abs(seconds * 1000 - range / STEPS) < Math.abs(step - range / STEPS) ? seconds * 1000 : step;
        }
        return step;
    }

    /** The end is moved back onto a step. */
    List<Query> over(long range, long end) {
        long step = stepFor(range);
        long last = Trial.floor(end, step);
        return queries.lines()
                .map(panel -> panel.replace("$rate", Math.max(60, step / 1000 + 15) + "s")
                        .replace("$step", step / 1000 + "s"))
                .map(panel -> Query.range(panel, Trial.floor(last - range, step), last, step))
                .toList();
    }

    List<Query> uncached(long range, long end) {
        return over(range, end).stream().map(Query::uncached).toList();
    }

    String name(long range) {
        return queries.lines().count() + (this == USUAL ? " panels of " : " panels that need samples, ")
                + range / Trial.HOUR + " h";
    }
}
