package io.tarn.gateway.tail;

import static java.util.Objects.requireNonNull;

import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.logs.Live;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.jspecify.annotations.Nullable;

/** Follows one tenant's logs through the tail's own memory, so a slow reader costs no queue. For one thread. */
final class TailFeed implements Live.LogFeed {
    private static final Duration MAX_LAG = Duration.ofSeconds(5);
    private static final Duration POLL = Duration.ofMillis(200);
    private static final int MAX_LINES = 500;
    private static final long MAX_BYTES = 1 << 20;

    private final Tail tail;
    private final Topic topic;
    private final String tenant;
    private final Map<Integer, Live.Place> places = new TreeMap<>();
    private String topicId;
    private boolean catchingUp = true;
    private @Nullable Replay replay;

    /** The record that is being handed out. */
    private Replay.@Nullable Read current;

    TailFeed(Tail tail, Topic topic, String tenant, Live.Cursor after) {
        this.tail = tail;
        this.topic = topic;
        this.tenant = tenant;
        this.topicId = after.topicId();
        places.putAll(after.places());
    }

    @Override
    public Live.Cursor cursor() {
        return new Live.Cursor(topicId, new TreeMap<>(places));
    }

    @Override
    public Live.News next(Duration wait) {
        long deadline = System.nanoTime() + wait.toNanos();
        try {
            do {
                tail.checkStreaming();
                if (current != null) {
                    return nextLines(current);
                }
                Optional<TailEvents> held = tail.events();
                if (held.isEmpty()) {
                    Thread.sleep(POLL.toMillis());
                }
                Optional<Live.Gap> gap = held.isPresent() ? advance(held.get()) : Optional.empty();
                if (gap.isPresent()) {
                    return gap.get();
                }
            } while (System.nanoTime() - deadline < 0);
        } catch (InterruptedException e) {
            throw QueryException.interrupted(e);
        }
        return new Live.Lines(List.of());
    }

    /** Looks for the next record. */
    private Optional<Live.Gap> advance(TailEvents held) throws InterruptedException {
        if (!held.topicId().equals(topicId)) {
            return skipTo(held.end(), "the cursor is of another Kafka topic");
        }
        if (!held.covers(places)) {
            return catchingUp
                    ? replay()
                    : skipTo(held.end(), "the lines left the gateway's memory before they were sent");
        }
        close();
        Optional<TailEvents.Held> next = held.awaitNext(tenant, places, catchingUp ? 1 : POLL.toMillis());
        if (next.isEmpty()) {
            catchingUp &= !(held.covers(places) && held.isPastBacklog(places));
        } else if (!catchingUp && System.nanoTime() - next.get().addedNanos() > MAX_LAG.toNanos()) {
            return skipTo(held.end(), "the client fell more than " + MAX_LAG.toSeconds() + " s behind");
        } else {
            current = new Replay.Read(next.get().place(), next.get().logs());
        }
        return Optional.empty();
    }

    private Optional<Live.Gap> replay() {
        if (replay == null) {
            Map<Integer, Live.Place> kept = new TreeMap<>(places);
            topic.offsets(places.keySet(), OffsetSpec.earliest())
                    .forEach((partition, earliest) -> kept.merge(
                            partition,
                            new Live.Place(earliest, 0),
                            (own, first) -> own.offset() < earliest ? first : own));
            if (!kept.equals(places)) {
                return skipTo(new Live.Cursor(topicId, kept), "Kafka has deleted the oldest of these lines");
            }
            Map<Integer, Long> offsets = new TreeMap<>();
            places.forEach((partition, place) -> offsets.put(partition, place.offset()));
            replay = new Replay(topic, tenant, offsets);
        }
        current = replay.next(POLL).orElse(null);
        return Optional.empty();
    }

    private Optional<Live.Gap> skipTo(Live.Cursor further, String reason) {
        Live.Gap gap = new Live.Gap(cursor(), reason);
        close();
        if (!topicId.equals(further.topicId())) {
            places.clear();
        }
        topicId = further.topicId();
        further.places()
                .forEach((partition, place) ->
                        places.merge(partition, place, (own, other) -> own.offset() < other.offset() ? other : own));
        return Optional.of(gap);
    }

    private Live.Lines nextLines(Replay.Read read) {
        Live.Place place = requireNonNull(places.get(read.place().partition()));
        int from = place.offset() == read.place().offset()
                ? Math.min(place.lines(), read.logs().size())
                : 0;
        int to = from;
        for (long bytes = 0; to < read.logs().size() && to - from < MAX_LINES && bytes < MAX_BYTES; to++) {
            bytes += read.logs().get(to).bytes() + read.logs().get(to).labels().characters();
        }
        boolean isLast = to == read.logs().size();
        places.put(
                read.place().partition(),
                isLast
                        ? new Live.Place(read.place().offset() + 1, 0)
                        : new Live.Place(read.place().offset(), to));
        current = isLast ? null : read;
        return new Live.Lines(read.logs().subList(from, to));
    }

    @Override
    public void close() {
        if (replay != null) {
            replay.close();
            replay = null;
        }
    }
}
