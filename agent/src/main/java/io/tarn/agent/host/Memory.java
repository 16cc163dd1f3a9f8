package io.tarn.agent.host;

import static io.tarn.agent.host.KernelFiles.number;

import io.tarn.agent.metrics.Round;
import io.tarn.wire.MetricKind;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** The use of memory, and paging. */
record Memory(KernelFiles files) {
    private static final Set<String> PAGING =
            Set.of("oom_kill", "pgfault", "pgmajfault", "pgpgin", "pgpgout", "pswpin", "pswpout");

    void usage(Round round) throws IOException {
        for (List<String> row : files.rows("proc/meminfo")) {
            String name =
                    "node_memory_" + KernelFiles.title(row).replace('(', '_').replace(")", "");
            boolean inKibibytes = row.size() > 2;
            round.gauge(
                    inKibibytes ? name + "_bytes" : name,
                    "From /proc/meminfo.",
                    number(row, 1) * (inKibibytes ? 1024 : 1));
        }
    }

    void paging(Round round) throws IOException {
        for (List<String> row : files.rows("proc/vmstat")) {
            if (PAGING.contains(row.get(0))) {
                round.add(MetricKind.UNKNOWN, "node_vmstat_" + row.get(0), "From /proc/vmstat.", number(row, 1));
            }
        }
    }
}
