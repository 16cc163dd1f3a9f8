package io.tarn.bench.servers;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/** Debian's {@code victoria-metrics}. */
public final class VictoriaMetrics extends Server {
    public static final String PROGRAM = "victoria-metrics";

    public VictoriaMetrics(Path folder, int port) throws IOException, InterruptedException {
        // Scrapes are replayed later than they happened, which would otherwise empty its cache each time.
        super(
                "VictoriaMetrics",
                List.of(
                        PROGRAM,
                        "-httpListenAddr=" + HOST + ":" + port,
                        "-storageDataPath=data",
                        "-retentionPeriod=3",
                        "-search.latencyOffset=0s",
                        "-search.maxQueryDuration=10m",
                        "-search.disableAutoCacheReset"),
                folder,
                port,
                port);
        awaitReady("/health");
    }

    @Override
    public void settle() throws IOException, InterruptedException {
        get("/internal/force_flush");
        get("/internal/force_merge");
        awaitIdle();
    }

    @Override
    public OptionalDouble bytesPerSample(long samples) throws IOException {
        return OptionalDouble.of(
                (double) (bytesIn(folder.resolve("data/data")) + bytesIn(folder.resolve("data/indexdb")))
                        / (double) samples);
    }
}
