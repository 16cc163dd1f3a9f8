package io.tarn.gateway.tail;

import static java.util.Objects.requireNonNull;

import io.tarn.config.TailSettings;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Batch;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The logs and alerts that the tail holds: all that are not committed, and for live streams the newest of the rest. */
public final class TailEvents {
    /** A live stream that keeps up needs a batch for this long, whatever the window. */
    private static final Duration LEAST_STAY = Duration.ofMinutes(1);

    /** The share of the budget that committed events may take. */
    private static final int COMMITTED_SHARE = 4;

    /** One record's events. */
    record Held(RecordPlace place, long addedNanos, String tenant, List<Event> logs, List<Event> alerts, long bytes) {}

    private final String topicId;
    private final TailSettings settings;
    private final Deque<Held> pending = new ArrayDeque<>();
    private final Deque<Held> committed = new ArrayDeque<>();
    private final Map<Integer, NavigableMap<Long, Held>> byPartition = new HashMap<>();

    /** For each partition, it holds every event from the first of these offsets, and has read up to the second. */
    private final Map<Integer, Long> floors;

    private final Map<Integer, Long> ends;
    /** Where the topic ended when the tail began to load. */
    private final Map<Integer, Long> backlogEnds;

    private long pendingBytes;
    private long committedBytes;

    TailEvents(String topicId, Map<Integer, Long> firstOffsets, Map<Integer, Long> backlogEnds, TailSettings settings) {
        this.backlogEnds = backlogEnds;
        this.topicId = topicId;
        this.settings = settings;
        this.floors = new TreeMap<>(firstOffsets);
        this.ends = new TreeMap<>(firstOffsets);
        firstOffsets.keySet().forEach(partition -> byPartition.put(partition, new TreeMap<>()));
    }

    static List<Event> logsOf(Batch batch) {
        return IntStream.range(0, batch.logs().size())
                .mapToObj(i -> Event.ofLog(batch, i))
                .toList();
    }

    void add(RecordPlace place, String tenant, Batch batch) {
        if (batch.logs().isEmpty() && batch.alerts().isEmpty()) {
            return;
        }
        List<Event> logs = logsOf(batch);
        List<Event> alerts = IntStream.range(0, batch.alerts().size())
                .mapToObj(i -> Event.ofAlert(batch, i))
                .toList();
        Set<Labels> shared = Collections.newSetFromMap(new IdentityHashMap<>());
        long bytes = Stream.concat(logs.stream(), alerts.stream())
                .mapToLong(event -> event.bytes() + (shared.add(event.labels()) ? Event.bytesOf(event.labels()) : 0))
                .sum();
        synchronized (this) {
            Held held = new Held(place, System.nanoTime(), tenant, logs, alerts, bytes);
            pending.add(held);
            pendingBytes += bytes;
            requireNonNull(byPartition.get(place.partition())).put(place.offset(), held);
            passed(place);
            notifyAll();
        }
    }

    /** For every record, whatever it held. */
    synchronized void passed(RecordPlace place) {
        ends.put(place.partition(), place.offset() + 1);
    }

    /** Takes the offsets below which every table has committed, and drops what is too old or too much. */
    synchronized void markCommitted(Map<Integer, Long> watermarks) {
        while (!pending.isEmpty() && pending.getFirst().place.isBelow(watermarks)) {
            committed.add(pending.removeFirst());
            pendingBytes -= committed.getLast().bytes;
            committedBytes += committed.getLast().bytes;
        }
        long room = Math.min(settings.maxLogBytes() / COMMITTED_SHARE, settings.maxLogBytes() - pendingBytes);
        long stay = Math.max(LEAST_STAY.toNanos(), settings.window().toNanos());
        while (!committed.isEmpty()
                && (committedBytes > room || System.nanoTime() - committed.getFirst().addedNanos > stay)) {
            Held dropped = committed.removeFirst();
            committedBytes -= dropped.bytes;
            requireNonNull(byPartition.get(dropped.place.partition())).remove(dropped.place.offset());
            floors.put(dropped.place.partition(), dropped.place.offset() + 1);
        }
    }

    synchronized boolean hasRoom() {
        return pendingBytes <= settings.maxLogBytes();
    }

    public synchronized List<List<Event>> get(String tenant, EventSearch.Kind kind, boolean onlyPending) {
        return Stream.concat(onlyPending ? Stream.empty() : committed.stream(), pending.stream())
                .filter(held -> held.tenant.equals(tenant))
                .map(held -> kind == EventSearch.Kind.LOGS ? held.logs : held.alerts)
                .toList();
    }

    /** One record's log lines. */
    public record Logs(RecordPlace place, boolean isPending, List<Event> lines) {}

    /** All that it has of a tenant, oldest first. */
    public synchronized List<Logs> logs(String tenant) {
        List<Logs> all = new ArrayList<>();
        for (boolean isPending : new boolean[] {false, true}) {
            (isPending ? pending : committed)
                    .stream()
                            .filter(held -> held.tenant.equals(tenant) && !held.logs.isEmpty())
                            .forEach(held -> all.add(new Logs(held.place, isPending, held.logs)));
        }
        return all;
    }

    /** After all that it has read. */
    synchronized Live.Cursor end() {
        Map<Integer, Live.Place> places = new TreeMap<>();
        ends.forEach((partition, offset) -> places.put(partition, new Live.Place(offset, 0)));
        return new Live.Cursor(topicId, places);
    }

    /** Whether these places are past all that the topic had when the tail began to load. */
    boolean isPastBacklog(Map<Integer, Live.Place> places) {
        return places.entrySet().stream()
                .allMatch(place -> place.getValue().offset() >= backlogEnds.getOrDefault(place.getKey(), 0L));
    }

    public String topicId() {
        return topicId;
    }

    /** Whether it has every event from these places on. A partition that has none is given its beginning. */
    synchronized boolean covers(Map<Integer, Live.Place> places) {
        places.keySet().retainAll(floors.keySet());
        floors.keySet().forEach(partition -> places.putIfAbsent(partition, new Live.Place(0, 0)));
        return places.entrySet().stream()
                .allMatch(place -> place.getValue().offset() >= requireNonNull(floors.get(place.getKey())));
    }

    /** The tenant's earliest batch of logs from these places on, if it covers them. They are moved past all that is of no concern. */
    private Optional<Held> next(String tenant, Map<Integer, Live.Place> places) {
        if (!covers(places)) {
            return Optional.empty();
        }
        List<Held> firsts = new ArrayList<>();
        places.replaceAll((partition, place) -> {
            Optional<Held> first = requireNonNull(byPartition.get(partition)).tailMap(place.offset()).values().stream()
                    .filter(held -> held.tenant.equals(tenant) && !held.logs.isEmpty())
                    .findFirst();
            first.ifPresent(firsts::add);
            long offset = first.map(held -> held.place.offset()).orElseGet(() -> requireNonNull(ends.get(partition)));
            return offset > place.offset() ? new Live.Place(offset, 0) : place;
        });
        return firsts.stream().min(Comparator.comparingLong(Held::addedNanos));
    }

    /** As {@link #next}, but waits once for a batch of any tenant. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    synchronized Optional<Held> awaitNext(String tenant, Map<Integer, Live.Place> places, long millis)
            throws InterruptedException {
        if (next(tenant, places).isEmpty()) {
            wait(millis);
        }
        return next(tenant, places);
    }
}
