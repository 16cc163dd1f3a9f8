package io.tarn.gateway.eval.logs;

import static java.util.Objects.requireNonNull;

import io.tarn.iceberg.rows.Event;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes events in any order, repeats too, and keeps those that come first. */
final class PageCollector implements Consumer<Event> {
    private final EventSearch search;
    private final Page.Request request;
    private final Comparator<EventPosition> order;
    private final TreeMap<EventPosition, Line> lines;
    private Period open;
    private @Nullable EventPosition firstLeftOut;
    private long bytes;

    PageCollector(EventSearch search, Page.Request request) {
        this.search = search;
        this.request = request;
        this.order = request.newestFirst() ? EventPosition.OLDEST_FIRST.reversed() : EventPosition.OLDEST_FIRST;
        this.lines = new TreeMap<>(order);
        this.open = request.after()
                .map(after -> request.period().upTo(after.timeNanos(), !request.newestFirst()))
                .orElse(request.period());
    }

    /** The times at which another event could still change the page. */
    Period open() {
        return open;
    }

    @Override
    public void accept(Event event) {
        if (open.contains(event.timeNanos())) {
            search.apply(event).ifPresent(line -> add(EventPosition.of(event), line));
        }
    }

    private void add(EventPosition position, Line line) {
        if (request.after().filter(after -> order.compare(position, after) <= 0).isPresent()
                || (firstLeftOut != null && order.compare(position, firstLeftOut) >= 0)
                || lines.putIfAbsent(position, line) != null) {
            return;
        }
        bytes += line.bytes();
        while (lines.size() > request.limit() || (bytes > Page.MAX_BYTES && lines.size() > 1)) {
            Map.Entry<EventPosition, Line> last = requireNonNull(lines.pollLastEntry());
            bytes -= last.getValue().bytes();
            firstLeftOut = last.getKey();
            open = open.upTo(firstLeftOut.timeNanos(), request.newestFirst());
        }
    }

    Page page() {
        return new Page(List.copyOf(lines.values()), firstLeftOut != null);
    }
}
