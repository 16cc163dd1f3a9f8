package io.tarn.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.time.Instant;

/** A request to the Prometheus API, which any of the stores can take. */
record Query(String path) {
    static Query range(String promql, long startMillis, long endMillis, long stepMillis) {
        return between("/api/v1/query_range", startMillis, endMillis)
                .with("query", promql)
                .with("step", Long.toString(stepMillis / 1000));
    }

    static Query instant(String promql, long millis) {
        return new Query("/api/v1/query?time=" + Instant.ofEpochMilli(millis)).with("query", promql);
    }

    static Query between(String route, long startMillis, long endMillis) {
        return new Query(route + "?start=" + startMillis / 1000 + "&end=" + endMillis / 1000);
    }

    Query with(String name, String value) {
        return new Query(path + "&" + name + "=" + URLEncoder.encode(value, UTF_8));
    }

    /** Tarn and VictoriaMetrics take this parameter. Prometheus has no such cache. */
    Query uncached() {
        return with("nocache", "1");
    }

    Query fromLake() {
        return uncached().with("source", "lake");
    }
}
