package io.tarn.flink.compact;

import io.tarn.iceberg.tables.TableDefinition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.iceberg.FileScanTask;

/** Chooses which files to rewrite together. */
final class FileGroups {
    /** Bounds the temporary files of one rewrite, and what a kill wastes. */
    private static final long MAX_LANDED_BYTES = 256L << 20;

    private static final int MAX_LANDED_FILES = 5000;

    /** A file this small is merged with whatever its day gains. */
    private static final long TINY_BYTES = 256 << 10;

    private FileGroups() {}

    /** The files that the ingest job wrote, oldest first. */
    static List<List<FileScanTask>> landed(List<FileScanTask> files) {
        List<List<FileScanTask>> groups = new ArrayList<>();
        long bytes = 0;
        for (FileScanTask task : files.stream()
                .filter(FileGroups::isLanded)
                .sorted(Comparator.comparing(found -> found.file().dataSequenceNumber()))
                .toList()) {
            if (groups.isEmpty()
                    || bytes >= MAX_LANDED_BYTES
                    || groups.get(groups.size() - 1).size() == MAX_LANDED_FILES) {
                groups.add(new ArrayList<>());
                bytes = 0;
            }
            groups.get(groups.size() - 1).add(task);
            bytes += task.length();
        }
        return groups;
    }

    static List<List<FileScanTask>> ofDays(List<FileScanTask> files) {
        Map<String, List<FileScanTask>> byDay = files.stream()
                .filter(task -> !isLanded(task) && task.length() < DayWriter.TARGET_FILE_BYTES / 2)
                .collect(Collectors.groupingBy(
                        task -> task.spec().partitionToPath(task.partition()), TreeMap::new, Collectors.toList()));
        return byDay.values().stream()
                .map(day -> worthMerging(day, FileScanTask::length))
                .filter(group -> group.size() > 1)
                .toList();
    }

    /**
     * The smallest files, up to the largest one that the smaller ones together outweigh. A row's file at least doubles
     * each time that it is rewritten, so the work follows the new data and not the size of the day.
     */
    static <T> List<T> worthMerging(List<T> files, ToLongFunction<T> bytesOf) {
        List<T> ascending =
                files.stream().sorted(Comparator.comparingLong(bytesOf)).toList();
        long smaller = 0;
        int count = 0;
        for (int i = 0; i < ascending.size(); i++) {
            long bytes = bytesOf.applyAsLong(ascending.get(i));
            count = bytes <= Math.max(TINY_BYTES, smaller) ? i + 1 : count;
            smaller += bytes;
        }
        return ascending.subList(0, count);
    }

    private static boolean isLanded(FileScanTask task) {
        return task.file().specId() == TableDefinition.LANDING_SPEC_ID;
    }
}
