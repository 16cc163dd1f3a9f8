package io.tarn.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.agent.metrics.Round;
import io.tarn.agent.notice.Notices;
import io.tarn.agent.settings.AgentSettings;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostMetricsTest {
    @TempDir
    Path root;

    private void put(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }

    private static Map<String, Double> values(HostMetrics host) throws InterruptedException {
        Round round = new Round(0, Labels.EMPTY);
        host.collect(round);
        return round.series().stream()
                .collect(Collectors.toMap(
                        series -> series.name() + series.labels(),
                        series -> series.samples().get(0).value()));
    }

    @Test
    void theKernelsUnitsBecomeSecondsAndBytesAndOneBadFileSpoilsNoOther() throws Exception {
        put("agent.toml", "host.root = '.'");
        put("proc/stat", "cpu  1 2 3 4\ncpu0 150 0 25 9000 70 0 0 0 10 0\nbtime 1700000000\n");
        put("proc/meminfo", "Active(anon):   2 kB\nHugePages_Free:  3\n");
        put("proc/diskstats", " 8 0 sda 1 2 3 4000 5 6 7 8 9 10 11\n 8 1 sda1 1 2 3 4 5 6 7 8 9 10 11\n");
        put("proc/net/dev", "Inter-| Receive\n face |bytes\n  eth0:12 0 0 0 0 0 0 0 34 0 0 0 0 0 0 0\n");
        put("proc/loadavg", "heavy");
        put(
                "proc/1/mounts",
                "/dev/sda1 /my\\040disk ext4 ro,noatime 0 0\nnas:/x /gone nfs rw 0 0\nproc /proc proc rw 0 0\n");
        put("my disk/file", "");
        List<String> said = new ArrayList<>();
        HostMetrics host = new HostMetrics(
                AgentSettings.load(Optional.of(root.resolve("agent.toml"))).host(),
                "h",
                Duration.ZERO,
                new Notices(said::add));
        assertThat(values(host))
                .containsEntry("node_cpu_seconds_total{cpu=\"0\", mode=\"user\"}", 1.5)
                .containsEntry("node_cpu_guest_seconds_total{cpu=\"0\", mode=\"user\"}", 0.1)
                .containsEntry("node_boot_time_seconds{}", 1.7e9)
                .containsEntry("node_memory_Active_anon_bytes{}", 2048.0)
                .containsEntry("node_memory_HugePages_Free{}", 3.0)
                .containsEntry("node_disk_read_bytes_total{device=\"sda\"}", 1536.0)
                .containsEntry("node_disk_read_time_seconds_total{device=\"sda\"}", 4.0)
                .doesNotContainKey("node_disk_io_now{device=\"sda1\"}")
                .containsEntry("node_network_transmit_bytes_total{device=\"eth0\"}", 34.0)
                .containsEntry(
                        "node_filesystem_readonly{device=\"/dev/sda1\", fstype=\"ext4\", mountpoint=\"/my disk\"}", 1.0)
                .containsEntry(
                        "node_filesystem_device_error{device=\"nas:/x\", fstype=\"nfs\", mountpoint=\"/gone\"}", 1.0)
                .containsEntry("node_scrape_collector_success{collector=\"loadavg\"}", 0.0);
        assertThat(said).anyMatch(line -> line.startsWith("collector loadavg: the kernel's file has an unknown form"));

        put("proc/stat", "cpu0 160 0 25 9001 69 0 0 0 10 0\n");
        assertThat(values(host)).containsEntry("node_cpu_seconds_total{cpu=\"0\", mode=\"iowait\"}", 0.7);
        put("proc/stat", "cpu0 1 0 0 5 2 0 0 0 0 0\n");
        assertThat(values(host)).containsEntry("node_cpu_seconds_total{cpu=\"0\", mode=\"iowait\"}", 0.02);
    }
}
