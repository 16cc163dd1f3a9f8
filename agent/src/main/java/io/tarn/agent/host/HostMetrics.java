package io.tarn.agent.host;

import io.tarn.agent.metrics.Round;
import io.tarn.agent.metrics.Source;
import io.tarn.agent.notice.Notices;
import io.tarn.agent.settings.HostSettings;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;

/** All of the host's collectors. One that fails leaves the others standing. */
public final class HostMetrics implements Source {
    private interface Collector {
        void collect(Round round) throws IOException, InterruptedException;
    }

    private final Labels labels;
    private final Duration interval;
    private final Notices notices;
    private final Map<String, Collector> collectors = new TreeMap<>();

    public HostMetrics(HostSettings settings, String host, Duration interval, Notices notices) {
        this.labels = Labels.of("instance", host, "job", "node");
        this.interval = interval;
        this.notices = notices;
        KernelFiles files = new KernelFiles(settings.root());
        Processors processors = new Processors(files);
        Memory memory = new Memory(files);
        Network network = new Network(files, settings.skippedInterfaces());
        Kernel kernel = new Kernel(files);
        collectors.put("cpu", processors::times);
        collectors.put("loadavg", processors::load);
        collectors.put("pressure", processors::pressure);
        collectors.put("meminfo", memory::usage);
        collectors.put("vmstat", memory::paging);
        collectors.put("diskstats", new Disks(files, settings.skippedDisks())::collect);
        collectors.put("filesystem", new FileSystems(files, settings.skippedMounts())::collect);
        collectors.put("netdev", network::traffic);
        collectors.put("netstat", network::protocols);
        collectors.put("sockstat", network::sockets);
        collectors.put("filefd", kernel::descriptors);
        collectors.put("uname", kernel::identity);
    }

    @Override
    public Labels labels() {
        return labels;
    }

    @Override
    public Duration interval() {
        return interval;
    }

    @Override
    public void collect(Round round) throws InterruptedException {
        round.gauge("up", "", 1);
        round.gauge("node_time_seconds", "The host's clock.", System.currentTimeMillis() / 1000.0);
        for (Map.Entry<String, Collector> collector : collectors.entrySet()) {
            String subject = "collector " + collector.getKey();
            boolean worked = false;
            try {
                collector.getValue().collect(round);
                worked = true;
                notices.solved(subject);
            } catch (IOException e) {
                notices.problem(subject, e);
            } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
                notices.problem(subject, "the kernel's file has an unknown form: " + e.getMessage());
            }
            if (!worked) {
                round.fail();
            }
            round.gauge(
                    "node_scrape_collector_success",
                    "Whether a collector worked.",
                    worked ? 1 : 0,
                    "collector",
                    collector.getKey());
        }
    }
}
