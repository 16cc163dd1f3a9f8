package io.tarn.agent.logs;

import io.tarn.agent.notice.Notices;
import io.tarn.agent.settings.LogSettings;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipException;

/** Gives each text one follower, as files appear, are renamed, copied, compressed and truncated. */
final class FollowedFiles implements Closeable {
    static final int MAX_FILES = 3000;

    private static final int MAX_OPEN_FILES = 500;
    /** An original comes before what may be a copy of it. */
    private static final Comparator<LogFile> ORIGINALS_FIRST = Comparator.comparing(LogFile::isRotated)
            .thenComparing(LogFile::isPacked)
            .thenComparingLong(file -> -file.modifiedMillis());

    private static final Comparator<Follower> OLDEST_FIRST = Comparator.comparing(
                    (Follower follower) -> !follower.file().isRotated())
            .thenComparingLong(follower -> follower.file().modifiedMillis());

    private final List<LogFinder> finders;
    private final Notices notices;
    /** When each glob was first met. Generations older than that are history, and are left alone. */
    private final Map<String, Long> sinceMillis = new TreeMap<>();

    private final Set<String> newGlobs = new HashSet<>();
    private final Map<Object, Follower> followers = new LinkedHashMap<>();
    private final Strays strays;
    /** What is not to be read unless it changes. */
    private final Set<LogFile.Version> history = new HashSet<>();

    private final Map<LogFile.Version, Mark> ends = new HashMap<>();

    FollowedFiles(List<LogSettings> inputs, LogState stored, Notices notices, long nowMillis) {
        this.finders =
                inputs.stream().map(input -> new LogFinder(input, notices)).toList();
        this.notices = notices;
        this.strays = new Strays(nowMillis);
        stored.positions().forEach(strays::add);
        for (LogSettings input : inputs) {
            String glob = input.glob().toString();
            sinceMillis.put(glob, stored.sinceMillis().getOrDefault(glob, nowMillis));
            if (!stored.sinceMillis().containsKey(glob)) {
                newGlobs.add(glob);
            }
        }
    }

    private List<Position> positions() {
        List<Position> positions = new ArrayList<>(strays.all());
        followers.values().forEach(follower -> positions.add(follower.position()));
        return positions;
    }

    LogState state() {
        return new LogState(sinceMillis, positions());
    }

    /** Looks at the folders, and gives the followers, with the oldest file first. */
    List<Follower> refresh(long nowMillis) {
        Map<Object, LogFile> found = find();
        locateFollowers(found, nowMillis);
        meetWhileThereIsRoom(strangersAmong(found.values()), nowMillis);
        strays.expire(nowMillis);
        return followers.values().stream().sorted(OLDEST_FIRST).toList();
    }

    /** By their keys. A file that several globs match belongs to the first. */
    private Map<Object, LogFile> find() {
        Map<Object, LogFile> found = new LinkedHashMap<>();
        Set<String> origins = positions().stream().map(Position::origin).collect(Collectors.toSet());
        finders.forEach(finder -> finder.find(origins)
                .forEach(file -> found.putIfAbsent(file.version().key(), file)));
        return found;
    }

    /** Each follower takes its file out of those found. One that has ended leaves its position with the strays. */
    private void locateFollowers(Map<Object, LogFile> found, long nowMillis) {
        followers.entrySet().removeIf(entry -> {
            if (entry.getValue().locate(found.get(entry.getKey()), nowMillis)) {
                found.remove(entry.getKey());
                return false;
            }
            strays.add(entry.getValue().position().seenAt(nowMillis));
            return true;
        });
    }

    /** Those that are not history. What was known of any other version of a file is forgotten. */
    private List<LogFile> strangersAmong(Collection<LogFile> unfollowed) {
        Set<LogFile.Version> versions =
                unfollowed.stream().map(LogFile::version).collect(Collectors.toSet());
        history.retainAll(versions);
        ends.keySet().retainAll(versions);
        return unfollowed.stream()
                .filter(file -> !history.contains(file.version()))
                .sorted(ORIGINALS_FIRST)
                .toList();
    }

    private void meetWhileThereIsRoom(List<LogFile> strangers, long nowMillis) {
        long open = followers.values().stream().filter(Follower::isOpen).count();
        int limit = (int) Math.min(MAX_FILES, followers.size() + MAX_OPEN_FILES - open);
        int met = 0;
        while (met < strangers.size() && followers.size() < limit) {
            meet(strangers.get(met++), nowMillis);
        }
        if (met < strangers.size()) {
            notices.problem(
                    "logs",
                    "some files must wait: " + MAX_OPEN_FILES + " may be open, and " + MAX_FILES + " may match");
        } else {
            notices.solved("logs");
            newGlobs.clear();
        }
    }

    private void meet(LogFile file, long nowMillis) {
        try {
            Content content = file.open();
            try {
                long inode = file.inode();
                placeIn(file, inode, content, nowMillis)
                        .map(place -> new Follower(
                                file, content, new Position(place.origin(), inode, place.mark(), nowMillis), nowMillis))
                        .ifPresent(follower -> followers.put(file.version().key(), follower));
            } finally {
                if (!followers.containsKey(file.version().key())) {
                    content.close();
                }
            }
        } catch (NoSuchFileException e) {
            // It, or its original, has just been renamed. The next look will tell.
        } catch (EOFException | ZipException e) {
            if (nowMillis - file.modifiedMillis() >= Follower.FINAL_MILLIS) {
                history.add(file.version());
                notices.problem(file.path().toString(), "the gzip data is damaged or cut short");
            }
        } catch (IOException e) {
            notices.problem(file.path().toString(), e);
        }
    }

    /** Where to begin in a file that has no follower. Empty if it is not to be read, or not yet. */
    private Optional<Position> placeIn(LogFile file, long inode, Content content, long nowMillis) throws IOException {
        Optional<Position> known = strays.takeForSameFile(file, inode, content);
        if (known.isPresent()) {
            return known;
        }
        String glob = file.input().glob().toString();
        if (!file.isNamed() && file.modifiedMillis() < sinceMillis.getOrDefault(glob, 0L)) {
            history.add(file.version());
            return strays.takeForSameText(file, content);
        }
        if (file.isRotated() || file.isPacked()) {
            Mark end = ends.containsKey(file.version()) ? ends.get(file.version()) : Mark.at(content, content.length());
            ends.put(file.version(), end);
            if (end.offset == 0 || isCopyOfFollowed(file, end, nowMillis)) {
                return Optional.empty();
            }
            known = strays.takeForSameText(file, content).or(() -> strays.takeForShorterCopy(file, end));
        } else {
            known = strays.takeForSameText(file, content);
        }
        if (known.isPresent()) {
            return known;
        }
        boolean skips = newGlobs.contains(glob) && file.input().start() == LogSettings.Start.END;
        return Optional.of(
                new Position(file.origin().toString(), inode, skips ? lastLineEnd(content) : Mark.START, nowMillis));
    }

    /** If it is not, the original may have been truncated a moment ago, and its position must be free for this copy. */
    private boolean isCopyOfFollowed(LogFile copy, Mark end, long nowMillis) throws IOException {
        List<Follower> family = followers.values().stream()
                .filter(follower -> copy.isKinOf(follower.position().origin()))
                .toList();
        for (Follower follower : family) {
            if (follower.holds(end)) {
                return true;
            }
        }
        for (Follower follower : family) {
            if (follower.isReplaced()) {
                release(follower, nowMillis);
            }
        }
        return false;
    }

    private static Mark lastLineEnd(Content content) throws IOException {
        long from = Math.max(0, content.length() - RecordCutter.MAX_RECORD_BYTES);
        byte[] last = content.slice(from, RecordCutter.MAX_RECORD_BYTES);
        int end = last.length;
        while (end > 0 && last[end - 1] != '\n') {
            end--;
        }
        return Mark.at(content, from + end);
    }

    /** Keeps the position of a follower whose file was truncated, in case the text turns up in a copy. */
    void release(Follower follower, long nowMillis) throws IOException {
        Position last = follower.position();
        strays.add(new Position(last.origin(), Position.TRUNCATED, last.mark(), nowMillis));
        if (!follower.rewind(nowMillis)) {
            followers.values().remove(follower);
            follower.close();
        }
    }

    @Override
    public void close() throws IOException {
        for (Follower follower : followers.values()) {
            follower.close();
        }
    }
}
