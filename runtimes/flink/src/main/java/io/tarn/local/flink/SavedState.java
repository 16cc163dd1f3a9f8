package io.tarn.local.flink;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** The folder of checkpoints: one subfolder for each job id, and a new job id at every start. */
final class SavedState {
    private static final String CHECKPOINT_PREFIX = "chk-";

    private final Path folder;

    SavedState(Path folder) {
        this.folder = folder;
    }

    /**
     * Finds the newest complete checkpoint, and deletes the other jobs' folders. A job's first checkpoint is a full one,
     * so none refers to another job's files.
     */
    Optional<Path> keepNewest() throws IOException {
        Files.createDirectories(folder);
        Optional<Path> newest;
        try (Stream<Path> paths = Files.walk(folder, 2)) {
            newest = paths.filter(path -> path.getFileName().toString().matches(CHECKPOINT_PREFIX + "\\d{1,18}"))
                    .filter(path -> Files.exists(path.resolve("_metadata")))
                    .max(Comparator.comparingLong(path ->
                            Long.parseLong(path.getFileName().toString().substring(CHECKPOINT_PREFIX.length()))));
        }
        try (DirectoryStream<Path> jobs = Files.newDirectoryStream(folder)) {
            for (Path job : jobs) {
                if (newest.isEmpty() || !newest.get().startsWith(job)) {
                    FileUtils.deleteFileOrDirectory(job.toFile());
                }
            }
        }
        return newest;
    }

    void discard() throws IOException {
        FileUtils.cleanDirectory(folder.toFile());
    }
}
