package io.tarn.agent.host;

import io.tarn.agent.metrics.Round;
import java.io.IOException;
import java.util.List;

/** What the system is, and its open files. */
record Kernel(KernelFiles files) {
    void identity(Round round) throws IOException {
        String folder = "proc/sys/kernel/";
        String machine = files.optional(folder + "arch")
                .orElse(System.getProperty("os.arch").replace("amd64", "x86_64"));
        round.gauge(
                "node_uname_info",
                "What uname prints, as labels.",
                1,
                "domainname",
                files.text(folder + "domainname"),
                "machine",
                machine,
                "nodename",
                files.text(folder + "hostname"),
                "release",
                files.text(folder + "osrelease"),
                "sysname",
                files.text(folder + "ostype"),
                "version",
                files.text(folder + "version"));
    }

    void descriptors(Round round) throws IOException {
        List<String> row = files.rows("proc/sys/fs/file-nr").get(0);
        round.gauge("node_filefd_allocated", "Open files.", KernelFiles.number(row, 0));
        round.gauge("node_filefd_maximum", "How many files may be open.", KernelFiles.number(row, 2));
    }
}
