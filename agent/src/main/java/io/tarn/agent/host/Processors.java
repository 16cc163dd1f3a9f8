package io.tarn.agent.host;

import static io.tarn.agent.host.KernelFiles.number;

import io.tarn.agent.metrics.Round;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Time on each CPU, the scheduler's counts, load and pressure. */
final class Processors {
    /** What the kernel shows to programs, whatever its own tick is. */
    private static final double TICKS_PER_SECOND = 100;

    private static final List<String> MODES =
            List.of("user", "nice", "system", "idle", "iowait", "irq", "softirq", "steal");
    private static final int IDLE = MODES.indexOf("idle");
    /** Idle time that falls by more than this has begun again. */
    private static final double RESTART_SECONDS = 3;

    private final KernelFiles files;
    private Map<String, double[]> highest = Map.of();

    Processors(KernelFiles files) {
        this.files = files;
    }

    void times(Round round) throws IOException {
        Map<String, double[]> seen = new HashMap<>();
        for (List<String> row : files.rows("proc/stat")) {
            String name = row.get(0);
            switch (name) {
                case "btime" -> round.gauge("node_boot_time_seconds", "When the host booted.", number(row, 1));
                case "ctxt" -> round.counter("node_context_switches_total", "Context switches.", number(row, 1));
                case "intr" -> round.counter("node_intr_total", "Interrupts served.", number(row, 1));
                case "processes" -> round.counter("node_forks_total", "Processes and threads created.", number(row, 1));
                case "procs_running" -> round.gauge("node_procs_running", "Tasks that can run.", number(row, 1));
                case "procs_blocked" -> round.gauge("node_procs_blocked", "Tasks that wait for I/O.", number(row, 1));
                default -> {
                    if (name.startsWith("cpu") && !name.equals("cpu")) {
                        seen.put(name, cpu(row, round));
                    }
                }
            }
        }
        highest = seen;
    }

    /** The kernel lets idle and iowait step back a little, which a rate would take for a reset. */
    private double[] cpu(List<String> row, Round round) {
        double[] seconds = new double[Math.min(row.size() - 1, MODES.size() + 2)];
        Arrays.setAll(seconds, i -> number(row, i + 1) / TICKS_PER_SECOND);
        double[] before = highest.getOrDefault(row.get(0), seconds);
        boolean continues = before[IDLE] - seconds[IDLE] < RESTART_SECONDS;
        String cpu = row.get(0).substring("cpu".length());
        for (int i = 0; i < seconds.length; i++) {
            seconds[i] = continues ? Math.max(seconds[i], before[i]) : seconds[i];
            if (i < MODES.size()) {
                round.counter(
                        "node_cpu_seconds_total",
                        "Time that a CPU spent in each mode.",
                        seconds[i],
                        "cpu",
                        cpu,
                        "mode",
                        MODES.get(i));
            } else {
                round.counter(
                        "node_cpu_guest_seconds_total",
                        "Time that a CPU ran guests.",
                        seconds[i],
                        "cpu",
                        cpu,
                        "mode",
                        MODES.get(i - MODES.size()));
            }
        }
        return seconds;
    }

    void load(Round round) throws IOException {
        List<String> row = files.rows("proc/loadavg").get(0);
        round.gauge("node_load1", "The load average over 1 minute.", number(row, 0));
        round.gauge("node_load5", "The load average over 5 minutes.", number(row, 1));
        round.gauge("node_load15", "The load average over 15 minutes.", number(row, 2));
    }

    /** Many kernels are built or booted without it. */
    void pressure(Round round) {
        for (String resource : List.of("cpu", "io", "memory")) {
            files.optional("proc/pressure/" + resource).orElse("").lines().forEach(line -> {
                double seconds = Double.parseDouble(line.substring(line.lastIndexOf('=') + 1)) / 1e6;
                if (line.startsWith("some")) {
                    round.counter(
                            "node_pressure_" + resource + "_waiting_seconds_total",
                            "Time in which some task waited for this.",
                            seconds);
                } else if (!resource.equals("cpu")) {
                    round.counter(
                            "node_pressure_" + resource + "_stalled_seconds_total",
                            "Time in which every task waited for this.",
                            seconds);
                }
            });
        }
    }
}
