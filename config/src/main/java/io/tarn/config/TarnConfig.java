package io.tarn.config;

import io.tarn.wire.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/**
 * The settings of every role. One file can serve them all.
 *
 * @param retentionEnabled false keeps everything for ever
 */
public record TarnConfig(
        IngestSettings ingest,
        GatewaySettings gateway,
        Limits limits,
        QuerySettings query,
        TailSettings tail,
        KafkaSettings kafka,
        CatalogSettings catalog,
        TrinoSettings trino,
        JobSettings job,
        boolean retentionEnabled) {
    /** Reads the files, of which the later override the earlier. With none, every setting has its default. */
    public static TarnConfig load(List<Path> files) {
        Section root = Section.parse(files);
        TarnConfig config = new TarnConfig(
                IngestSettings.read(root.section("ingest")),
                GatewaySettings.read(root.section("gateway")),
                readLimits(root.section("limits")),
                QuerySettings.read(root.section("query")),
                TailSettings.read(root.section("tail")),
                KafkaSettings.read(root.section("kafka")),
                CatalogSettings.read(root.section("catalog"), root.section("s3")),
                TrinoSettings.read(root.section("trino")),
                JobSettings.read(root.section("job")),
                root.section("retention").bool("enabled", true));
        root.rejectUnknownKeys();
        return config;
    }

    private static Limits readLimits(Section section) {
        return new Limits(
                limit(section, "frame_bytes", Limits::frameBytes),
                limit(section, "decompressed_bytes", Limits::decompressedBytes),
                limit(section, "series_per_batch", Limits::seriesPerBatch),
                limit(section, "samples_per_series", Limits::samplesPerSeries),
                limit(section, "buckets_per_sample", Limits::bucketsPerSample),
                limit(section, "labels_per_series", Limits::labelsPerSeries),
                limit(section, "label_key_bytes", Limits::labelKeyBytes),
                limit(section, "label_value_bytes", Limits::labelValueBytes),
                limit(section, "message_bytes", Limits::messageBytes),
                limit(section, "logs_per_batch", Limits::logsPerBatch),
                limit(section, "alerts_per_batch", Limits::alertsPerBatch),
                section.duration(
                        "future_skew", Limits.DEFAULT.futureSkew(), Duration.ZERO, Limits.CEILING.futureSkew()));
    }

    private static int limit(Section section, String key, Function<Limits, Integer> field) {
        return section.integer(key, field.apply(Limits.DEFAULT), 1, field.apply(Limits.CEILING));
    }
}
