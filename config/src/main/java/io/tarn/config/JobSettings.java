package io.tarn.config;

import java.time.Duration;

/**
 * The {@code [job]} table: the Flink ingest job.
 *
 * @param checkpointInterval also how often the tables commit
 * @param dedupeHorizon how long the job remembers a batch's key
 */
public record JobSettings(Duration checkpointInterval, Duration dedupeHorizon) {
    static JobSettings read(Section section) {
        return new JobSettings(
                section.duration(
                        "checkpoint_interval", Duration.ofSeconds(10), Duration.ofMillis(100), Duration.ofHours(1)),
                section.duration("dedupe_horizon", Duration.ofDays(7), Duration.ofDays(7), Duration.ofDays(3650)));
    }
}
