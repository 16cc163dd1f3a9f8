package io.tarn.bench.servers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Debian's {@code prometheus}, as a remote write receiver. */
public final class Prometheus extends Server {
    public static final String PROGRAM = "prometheus";

    public Prometheus(Path folder, int port) throws IOException, InterruptedException {
        super(
                "Prometheus",
                List.of(
                        PROGRAM,
                        "--config.file=/dev/null",
                        "--web.listen-address=" + HOST + ":" + port,
                        "--storage.tsdb.path=data",
                        "--storage.tsdb.retention.time=60d",
                        "--web.enable-remote-write-receiver",
                        "--query.timeout=10m"),
                folder,
                port,
                port);
        awaitReady("/-/ready");
    }

    @Override
    public void settle() throws InterruptedException {
        // It pauses between one compaction and the next.
        awaitIdle();
        awaitIdle();
    }

    /** Of its blocks. The last two or three hours are in memory, and count neither as bytes nor as samples. */
    @Override
    public OptionalDouble bytesPerSample(long samples) throws IOException {
        long bytes = 0;
        long stored = 0;
        try (Stream<Path> entries = Files.list(folder.resolve("data"))) {
            for (Path block : entries.filter(entry -> Files.exists(entry.resolve("meta.json")))
                    .toList()) {
                bytes += bytesIn(block);
                stored += JSON.readTree(block.resolve("meta.json").toFile())
                        .at("/stats/numSamples")
                        .asLong();
            }
        }
        return stored == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) bytes / (double) stored);
    }
}
