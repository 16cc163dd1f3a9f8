package io.tarn.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The {@code [console]} table.
 *
 * @param usualFolders those beside the files of settings, which need not exist
 * @param folders more folders of dashboard files, which must
 * @param scrapeInterval a rate's window is at least four of these
 */
public record ConsoleSettings(List<Path> usualFolders, List<Path> folders, Duration scrapeInterval) {
    public static final String FOLDER = "dashboards.d";

    static ConsoleSettings read(Section section, List<Path> files) {
        return new ConsoleSettings(
                files.stream()
                        .map(file ->
                                file.toAbsolutePath().resolveSibling(FOLDER).normalize())
                        .distinct()
                        .toList(),
                section.paths("folders"),
                section.duration(
                        "scrape_interval", Duration.ofSeconds(30), Duration.ofSeconds(1), Duration.ofHours(1)));
    }

    /** The folders to read now, in order. */
    public List<Path> currentFolders() {
        return Stream.concat(
                        usualFolders.stream().filter(Files::exists),
                        folders.stream().map(Path::normalize))
                .distinct()
                .toList();
    }
}
