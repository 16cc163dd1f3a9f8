package io.tarn.config;

import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The settings of every role. One file can serve them all. */
public record TarnConfig(
        IngestSettings ingest,
        GatewaySettings gateway,
        Limits limits,
        TenantLimitSettings tenantLimits,
        QuerySettings query,
        TailSettings tail,
        KafkaSettings kafka,
        CatalogSettings catalog,
        TrinoSettings trino,
        JobSettings job,
        MaintenanceSettings maintenance,
        RollupSettings rollups,
        RetentionSettings retention,
        DeriveSettings derive,
        RuleSettings rules,
        ConsoleSettings console,
        ReaderSettings reader) {
    /** With the reader's default settings. */
    public TarnConfig(
            IngestSettings ingest,
            GatewaySettings gateway,
            Limits limits,
            TenantLimitSettings tenantLimits,
            QuerySettings query,
            TailSettings tail,
            KafkaSettings kafka,
            CatalogSettings catalog,
            TrinoSettings trino,
            JobSettings job,
            MaintenanceSettings maintenance,
            RollupSettings rollups,
            RetentionSettings retention,
            DeriveSettings derive,
            RuleSettings rules,
            ConsoleSettings console) {
        this(
                ingest,
                gateway,
                limits,
                tenantLimits,
                query,
                tail,
                kafka,
                catalog,
                trino,
                job,
                maintenance,
                rollups,
                retention,
                derive,
                rules,
                console,
                ReaderSettings.DEFAULT);
    }

    /** Reads the files, of which the later override the earlier. With none, every setting has its default. */
    public static TarnConfig load(List<Path> files) {
        Section root = Section.parse(files);
        TarnConfig config = new TarnConfig(
                IngestSettings.read(root.section("ingest")),
                GatewaySettings.read(root.section("gateway")),
                readLimits(root.section("limits")),
                TenantLimitSettings.read(root.section("tenant_limits")),
                QuerySettings.read(root.section("query")),
                TailSettings.read(root.section("tail")),
                KafkaSettings.read(root.section("kafka")),
                CatalogSettings.read(root.section("catalog"), root.section("s3")),
                TrinoSettings.read(root.section("trino")),
                JobSettings.read(root.section("job")),
                MaintenanceSettings.read(root.section("maintenance")),
                RollupSettings.read(root.section("rollups")),
                RetentionSettings.read(root.section("retention")),
                DeriveSettings.read(root.section("derive")),
                RuleSettings.read(root.section("rules")),
                ConsoleSettings.read(root.section("console"), files),
                ReaderSettings.read(root.section("reader")));
        root.rejectUnknownKeys();
        return config;
    }

    private static Limits readLimits(Section section) {
        return new Limits(
                limit(section, Limit.FRAME_BYTES),
                limit(section, Limit.DECOMPRESSED_BYTES),
                limit(section, Limit.SERIES_PER_BATCH),
                limit(section, Limit.SAMPLES_PER_SERIES),
                limit(section, Limit.BUCKETS_PER_SAMPLE),
                limit(section, Limit.LABELS_PER_SERIES),
                limit(section, Limit.LABEL_KEY_BYTES),
                limit(section, Limit.LABEL_VALUE_BYTES),
                limit(section, Limit.MESSAGE_BYTES),
                limit(section, Limit.LOGS_PER_BATCH),
                limit(section, Limit.ALERTS_PER_BATCH),
                section.duration(
                        "future_skew", Limits.DEFAULT.futureSkew(), Duration.ZERO, Limits.CEILING.futureSkew()));
    }

    private static int limit(Section section, Limit limit) {
        return section.integer(limit.key(), limit.of(Limits.DEFAULT), 1, limit.of(Limits.CEILING));
    }
}
