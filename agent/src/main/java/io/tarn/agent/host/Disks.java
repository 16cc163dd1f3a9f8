package io.tarn.agent.host;

import com.google.re2j.Pattern;
import io.tarn.agent.metrics.Round;
import io.tarn.wire.MetricKind;
import java.io.IOException;
import java.util.List;

/** The work of block devices. */
record Disks(KernelFiles files, Pattern skipped) {
    /** The kernel counts in these, whatever the device's own are. */
    private static final double SECTOR_BYTES = 512;

    private static final int FIRST_COLUMN = 3;

    private record Column(String name, String help) {
        double scaled(double value) {
            return name.contains("_seconds") ? value / 1000 : name.contains("_bytes") ? value * SECTOR_BYTES : value;
        }
    }

    /** In the kernel's order. Older kernels end sooner. */
    private static final List<Column> COLUMNS = List.of(
            new Column("node_disk_reads_completed_total", "Reads finished."),
            new Column("node_disk_reads_merged_total", "Reads joined to a neighbour."),
            new Column("node_disk_read_bytes_total", "Bytes read."),
            new Column("node_disk_read_time_seconds_total", "Time taken by all reads."),
            new Column("node_disk_writes_completed_total", "Writes finished."),
            new Column("node_disk_writes_merged_total", "Writes joined to a neighbour."),
            new Column("node_disk_written_bytes_total", "Bytes written."),
            new Column("node_disk_write_time_seconds_total", "Time taken by all writes."),
            new Column("node_disk_io_now", "Requests in progress."),
            new Column("node_disk_io_time_seconds_total", "Time in which the device was busy."),
            new Column(
                    "node_disk_io_time_weighted_seconds_total", "Busy time, multiplied by the requests in progress."),
            new Column("node_disk_discards_completed_total", "Discards finished."),
            new Column("node_disk_discards_merged_total", "Discards joined to a neighbour."),
            new Column("node_disk_discarded_sectors_total", "Sectors discarded."),
            new Column("node_disk_discard_time_seconds_total", "Time taken by all discards."),
            new Column("node_disk_flush_requests_total", "Flushes finished."),
            new Column("node_disk_flush_requests_time_seconds_total", "Time taken by all flushes."));

    void collect(Round round) throws IOException {
        for (List<String> row : files.rows("proc/diskstats")) {
            String device = row.get(FIRST_COLUMN - 1);
            int count = skipped.matches(device) ? 0 : Math.min(COLUMNS.size(), row.size() - FIRST_COLUMN);
            for (int i = 0; i < count; i++) {
                Column column = COLUMNS.get(i);
                round.add(
                        column.name.endsWith("_total") ? MetricKind.COUNTER : MetricKind.GAUGE,
                        column.name,
                        column.help,
                        column.scaled(KernelFiles.number(row, FIRST_COLUMN + i)),
                        "device",
                        device);
            }
        }
    }
}
