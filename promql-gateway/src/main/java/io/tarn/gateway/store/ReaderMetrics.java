package io.tarn.gateway.store;

import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.tarn.gateway.files.internal.cache.FileStore;

/** What {@code /metrics} shows of the gateway's reader. */
final class ReaderMetrics {
    private final Counter reads = Counter.builder()
            .name("tarn_reader_reads_total")
            .help("Reads of the tables for which the gateway chose the reader.")
            .labelNames("reader")
            .withoutExemplars()
            .build();

    final CounterDataPoint fromFiles = reads.labelValues("files");
    final CounterDataPoint throughTrino = reads.labelValues("trino");
    final Counter badFiles = Counter.builder()
            .name("tarn_reader_bad_files_total")
            .help("Attempts to read that met a file which was gone, short or corrupt.")
            .withoutExemplars()
            .build();

    void register(PrometheusRegistry registry, FileStore store) {
        registry.register(reads);
        registry.register(badFiles);
        CounterWithCallback.builder()
                .name("tarn_reader_fetched_bytes_total")
                .help("Bytes of data files that the reader has fetched from the bucket.")
                .callback(counter -> counter.call((double) store.files().fetchedBytes()))
                .register(registry);
        GaugeWithCallback.builder()
                .name("tarn_reader_cache_bytes")
                .help("What each of the reader's caches holds, by its own estimate.")
                .labelNames("cache")
                .callback(gauge -> {
                    gauge.call((double) store.data().bytes(), "memory");
                    gauge.call((double) store.index().bytes(), "index");
                    gauge.call((double) store.files().diskBytes(), "disk");
                })
                .register(registry);
    }
}
