package io.tarn.agent.logs;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Positions whose file is not known: all of them after a start, and later those of files that were truncated or have gone. */
final class Strays {
    private static final int MAX_SIZE = FollowedFiles.MAX_FILES + 500;
    /** Long enough for a file system that is away for a while. */
    private static final Duration KEPT = Duration.ofDays(7);
    /** A new file at an old path, or an old inode under a strange name, is the old text only if they agree this far. */
    private static final int CONVINCING_BYTES = 1024;

    private final List<Position> positions = new ArrayList<>();

    private final long startMillis;

    Strays(long startMillis) {
        this.startMillis = startMillis;
    }

    void add(Position position) {
        if (position.mark().offset > 0) {
            positions.add(position);
        }
        if (positions.size() > MAX_SIZE) {
            positions.remove(Collections.min(positions, Comparator.comparingLong(Position::seenMillis)));
        }
    }

    void expire(long nowMillis) {
        positions.removeIf(position -> nowMillis - Math.max(startMillis, position.seenMillis()) > KEPT.toMillis());
    }

    List<Position> all() {
        return positions;
    }

    Optional<Position> takeForSameFile(LogFile file, long inode, Content content) throws IOException {
        return take(
                position -> position.inode() == inode
                        && (position.mark().offset >= CONVINCING_BYTES || file.isKinOf(position.origin())),
                content);
    }

    /** For a file that was copied or compressed, or that an editor or a restore has put in place of the old one. */
    Optional<Position> takeForSameText(LogFile file, Content content) throws IOException {
        return take(
                position -> (file.isRotated() || file.isPacked())
                        ? file.isKinOf(position.origin())
                        : position.origin().equals(file.path().toString())
                                && position.inode() != Position.TRUNCATED
                                && position.mark().offset >= CONVINCING_BYTES,
                content);
    }

    /** For a copy that lacks the last lines read, as they were written between copying and truncating. */
    Optional<Position> takeForShorterCopy(LogFile file, Mark end) {
        Optional<Position> found = positions.stream()
                .filter(position -> file.isKinOf(position.origin())
                        && position.mark().mayFollow(end)
                        && file.modifiedMillis() <= position.seenMillis())
                .min(Comparator.comparingLong(Position::seenMillis));
        found.ifPresent(positions::remove);
        return found.map(position -> new Position(position.origin(), position.inode(), end, position.seenMillis()));
    }

    /** The furthest that fits. */
    private Optional<Position> take(Predicate<Position> isCandidate, Content content) throws IOException {
        List<Position> candidates = positions.stream()
                .filter(isCandidate)
                .sorted(Comparator.comparingLong(position -> -position.mark().offset))
                .toList();
        for (Position position : candidates) {
            if (position.mark().isIn(content)) {
                positions.remove(position);
                return Optional.of(position);
            }
        }
        return Optional.empty();
    }
}
