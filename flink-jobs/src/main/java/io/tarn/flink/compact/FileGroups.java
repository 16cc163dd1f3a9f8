package io.tarn.flink.compact;

import io.tarn.flink.files.PartitionWriter;
import io.tarn.flink.files.StoredFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses which files to rewrite together. */
public final class FileGroups {
    /** Bounds the temporary files of one rewrite, and what a kill wastes. */
    private static final long MAX_LANDED_BYTES = 256L << 20;

    private static final int MAX_LANDED_FILES = 5000;

    /** A file this small is merged with whatever its partition gains. */
    private static final long TINY_BYTES = 256 << 10;

    /** Any file is rewritten once there is a deleted row for this many live ones. */
    private static final int LIVE_ROWS_PER_DELETED = 10;

    private FileGroups() {}

    /** The files that the ingest job wrote, and any other that is not sorted, oldest first. */
    public static List<List<StoredFile>> landed(List<StoredFile> files) {
        List<List<StoredFile>> groups = new ArrayList<>();
        long bytes = 0;
        for (StoredFile file : files.stream()
                .filter(found -> !found.sorted())
                .sorted(Comparator.comparingLong(StoredFile::sequenceNumber))
                .toList()) {
            if (groups.isEmpty()
                    || bytes >= MAX_LANDED_BYTES
                    || groups.get(groups.size() - 1).size() == MAX_LANDED_FILES) {
                groups.add(new ArrayList<>());
                bytes = 0;
            }
            groups.get(groups.size() - 1).add(file);
            bytes += file.bytes();
        }
        return groups;
    }

    /** In each partition, the small sorted files and those with many deleted rows. */
    public static List<List<StoredFile>> small(List<StoredFile> files) {
        List<List<StoredFile>> groups = new ArrayList<>();
        for (List<StoredFile> partition : files.stream()
                .filter(StoredFile::sorted)
                .collect(Collectors.groupingBy(StoredFile::partition, TreeMap::new, Collectors.toList()))
                .values()) {
            List<StoredFile> small = worthMerging(
                    partition.stream()
                            .filter(file -> file.bytes() < PartitionWriter.TARGET_FILE_BYTES / 2)
                            .toList(),
                    StoredFile::bytes);
            List<StoredFile> group = Stream.concat(
                            small.size() > 1 ? small.stream() : Stream.empty(),
                            partition.stream().filter(FileGroups::isWorn))
                    .distinct()
                    .toList();
            if (!group.isEmpty()) {
                groups.add(group);
            }
        }
        return groups;
    }

    private static boolean isWorn(StoredFile file) {
        return file.deletedRows() * LIVE_ROWS_PER_DELETED > file.liveRows();
    }

    /**
     * The smallest files, up to the largest one that the smaller ones together outweigh. A row's file at least doubles
     * each time that it is rewritten, so the work follows the new data and not the size of the partition.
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
}
