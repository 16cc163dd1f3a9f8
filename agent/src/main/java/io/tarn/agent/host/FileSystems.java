package io.tarn.agent.host;

import com.google.re2j.Pattern;
import io.tarn.agent.metrics.Round;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The room on each mount. A dead network mount blocks whoever asks, so others ask, one at most for each mount. */
final class FileSystems {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int MAX_STUCK = 32;
    private static final Set<String> SKIPPED_TYPES = Set.copyOf(KernelFiles.words(
            "autofs binfmt_misc bpf cgroup cgroup2 configfs debugfs devpts devtmpfs erofs fusectl hugetlbfs iso9660 mqueue nsfs "
                    + "overlay proc procfs pstore rpc_pipefs securityfs selinuxfs squashfs sysfs tracefs"));
    private static final java.util.regex.Pattern ESCAPE = java.util.regex.Pattern.compile("\\\\([0-3][0-7]{2})");

    private record Room(long size, long free, long available) {}

    private final KernelFiles files;
    private final Pattern skipped;
    private final Map<String, Future<Room>> stuck = new HashMap<>();
    private final ExecutorService askers = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "file systems");
        thread.setDaemon(true);
        return thread;
    });

    FileSystems(KernelFiles files, Pattern skipped) {
        this.files = files;
        this.skipped = skipped;
    }

    void collect(Round round) throws IOException, InterruptedException {
        stuck.values().removeIf(Future::isDone);
        // A service's own mounts may be read-only copies of the host's.
        String table = Files.isReadable(files.path("proc/1/mounts")) ? "proc/1/mounts" : "proc/self/mounts";
        for (List<String> row : files.rows(table)) {
            String point = unescaped(row.get(1));
            if (SKIPPED_TYPES.contains(row.get(2)) || skipped.matches(point)) {
                continue;
            }
            String[] labels = {"device", unescaped(row.get(0)), "fstype", row.get(2), "mountpoint", point};
            Optional<Room> found = room(point);
            if (stuck.containsKey(point)) {
                round.fail();
            }
            round.gauge(
                    "node_filesystem_device_error",
                    "Whether the file system could not be asked.",
                    found.isEmpty() ? 1 : 0,
                    labels);
            found.ifPresent(room -> {
                round.gauge("node_filesystem_size_bytes", "The file system's size.", (double) room.size, labels);
                round.gauge(
                        "node_filesystem_free_bytes",
                        "Free room, with what is reserved for root.",
                        (double) room.free,
                        labels);
                round.gauge(
                        "node_filesystem_avail_bytes",
                        "Free room for ordinary users.",
                        (double) room.available,
                        labels);
                round.gauge(
                        "node_filesystem_readonly",
                        "Whether it is mounted read-only.",
                        ("," + row.get(3) + ",").contains(",ro,") ? 1 : 0,
                        labels);
            });
        }
    }

    private static String unescaped(String word) {
        return ESCAPE.matcher(word)
                .replaceAll(found -> java.util.regex.Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(found.group(1), 8))));
    }

    private Optional<Room> room(String point) throws InterruptedException {
        if (stuck.containsKey(point) || stuck.size() >= MAX_STUCK) {
            return Optional.empty();
        }
        File folder = new File(files.root().toFile(), point);
        Future<Room> answer = askers.submit(() -> {
            Room room = new Room(folder.getTotalSpace(), folder.getFreeSpace(), folder.getUsableSpace());
            // These calls give 0 for an error too.
            if (room.size == 0 && !folder.exists()) {
                throw new NoSuchFileException(point);
            }
            return room;
        });
        try {
            return Optional.of(answer.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS));
        } catch (TimeoutException e) {
            stuck.put(point, answer);
            return Optional.empty();
        } catch (ExecutionException e) {
            return Optional.empty();
        }
    }
}
