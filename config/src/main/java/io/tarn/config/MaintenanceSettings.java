package io.tarn.config;

import java.io.Serializable;
import java.time.Duration;

/**
 * The {@code [maintenance]} table.
 *
 * @param schedule for every task but the search for orphans, which lists the whole bucket
 * @param keepSnapshots how long a snapshot is kept once another has followed it, unless
 *     {@code maxSnapshots} changes of data have
 * @param orphanAge how old a file that no snapshot names must be to be deleted
 */
public record MaintenanceSettings(
        Schedule schedule, Schedule orphansSchedule, Duration keepSnapshots, int maxSnapshots, Duration orphanAge)
        implements Serializable {
    static MaintenanceSettings read(Section section) {
        return new MaintenanceSettings(
                Schedule.read(section, "schedule", "*/5 * * * *"),
                Schedule.read(section, "orphans_schedule", "40 3 * * *"),
                section.duration("keep_snapshots", Duration.ofDays(1), Duration.ZERO, Duration.ofDays(3650)),
                section.integer("max_snapshots", 50, 1, 1_000_000),
                section.duration("orphan_age", Duration.ofDays(3), Duration.ofDays(1), Duration.ofDays(3650)));
    }
}
