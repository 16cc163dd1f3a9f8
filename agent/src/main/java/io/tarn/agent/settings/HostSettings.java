package io.tarn.agent.settings;

import com.google.re2j.Pattern;
import io.tarn.config.Section;
import java.nio.file.Path;

/**
 * The table {@code [host]}.
 *
 * @param root where the host's file tree is; another than {@code /} in a container
 */
public record HostSettings(
        boolean enabled, Path root, Pattern skippedMounts, Pattern skippedDisks, Pattern skippedInterfaces) {
    static HostSettings read(Section section) {
        return new HostSettings(
                section.bool("enabled", true),
                section.path("root").orElse(Path.of("/")),
                skipped(
                        section,
                        "skip_mounts",
                        "/(dev|proc|sys|run/credentials|var/lib/(docker|containers/storage|kubelet)/.+)(/.*)?"),
                skipped(section, "skip_disks", "(ram|loop|fd|[hsv]d[a-z]|xvd[a-z]|nvme\\d+n\\d+p)\\d+"),
                skipped(section, "skip_interfaces", "lo"));
    }

    private static Pattern skipped(Section section, String key, String otherwise) {
        return Values.regex(section, key, section.string(key).orElse(otherwise));
    }
}
