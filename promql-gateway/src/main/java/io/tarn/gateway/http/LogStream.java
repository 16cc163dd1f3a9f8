package io.tarn.gateway.http;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.logs.EventPosition;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Line;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.gateway.eval.logs.Page;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A live search: the newest lines, and then each that arrives. */
final class LogStream {
    private static final Duration KEEP_ALIVE = Duration.ofSeconds(2);

    /** A line that comes again is left out, if it is among this many before. */
    private static final int REMEMBERED_LINES = 20_000;

    /** A slow client holds its snapshot outside any query's turn. */
    private static final long MAX_SNAPSHOT_BYTES = 8 << 20;

    /** How a protocol puts it. */
    interface Output {
        void snapshot(List<Line> oldestFirst, List<String> warnings, Live.Cursor cursor) throws IOException;

        void update(List<Line> lines, Live.Cursor cursor) throws IOException;

        void gap(Live.Gap gap, Live.Cursor cursor) throws IOException;

        void keepAlive() throws IOException;

        /** The feed has passed only lines that are not wanted. */
        default void moved(Live.Cursor cursor) throws IOException {
            keepAlive();
        }

        /** The last call. */
        void fail(String message, boolean mayPass) throws IOException;
    }

    private final Live live;
    private final String tenant;
    private final EventSearch search;
    private final Live.Cursor start;
    private final Set<EventPosition> sent = new LinkedHashSet<>();
    private final List<String> warnings = new ArrayList<>();
    private @Nullable List<Line> snapshot;

    private LogStream(Live live, String tenant, EventSearch search, Live.Cursor start) {
        this.live = live;
        this.tenant = tenant;
        this.search = search;
        this.start = start;
    }

    static LogStream resuming(Backend backend, EventSearch search, Live.Cursor after, QueryContext context) {
        return new LogStream(backend.live(), context.tenant(), search, after);
    }

    /** The cursor is taken first, so a line that arrives meanwhile is met at least once. */
    static LogStream beginning(Backend backend, EventSearch search, Page.Request newest, QueryContext context) {
        LogStream stream = resuming(backend, search, backend.live().now(context), context);
        List<Line> all = backend.events(Backend.Source.AUTO, context)
                .pageOrPart(search, newest)
                .lines();
        List<Line> lines = new ArrayList<>(firstWithin(all, MAX_SNAPSHOT_BYTES));
        Collections.reverse(lines);
        stream.snapshot = lines.stream().filter(stream::isNew).toList();
        stream.warnings.addAll(context.warnings());
        return stream;
    }

    /** One line at least, if there is any. */
    static List<Line> firstWithin(List<Line> lines, long maxBytes) {
        int count = 0;
        for (long bytes = 0; count < lines.size() && bytes < maxBytes; count++) {
            bytes += lines.get(count).bytes();
        }
        return lines.subList(0, count);
    }

    /** Returns when the gateway stops, and throws when the client goes. */
    void run(Output output) throws IOException {
        try (Live.LogFeed feed = live.logs(tenant, start)) {
            if (snapshot != null) {
                output.snapshot(snapshot, warnings, start);
                snapshot = null;
            }
            output.keepAlive();
            long lastNanos = System.nanoTime();
            Live.Cursor told = start;
            while (true) {
                if (!pass(feed.next(KEEP_ALIVE), feed, output)) {
                    if (System.nanoTime() - lastNanos < KEEP_ALIVE.toNanos()) {
                        continue;
                    }
                    if (feed.cursor().equals(told)) {
                        output.keepAlive();
                    } else {
                        output.moved(feed.cursor());
                    }
                }
                told = feed.cursor();
                lastNanos = System.nanoTime();
            }
        } catch (QueryException e) {
            if (e.kind() != QueryException.Kind.CANCELED) {
                output.fail(String.valueOf(e.getMessage()), e.kind() == QueryException.Kind.UNAVAILABLE);
            }
        } catch (StackOverflowError e) {
            output.fail(Api.TOO_COMPLEX, false);
        }
    }

    /** Tells whether there was anything to send. */
    private boolean pass(Live.News news, Live.LogFeed feed, Output output) throws IOException {
        if (news instanceof Live.Gap gap) {
            output.gap(gap, feed.cursor());
            return true;
        }
        List<Line> lines = ((Live.Lines) news)
                .events().stream()
                        .flatMap(event -> search.apply(event).stream())
                        .filter(this::isNew)
                        .toList();
        if (!lines.isEmpty()) {
            output.update(lines, feed.cursor());
        }
        return !lines.isEmpty();
    }

    private boolean isNew(Line line) {
        boolean isNew = sent.add(EventPosition.of(line.event()));
        if (sent.size() > REMEMBERED_LINES) {
            sent.remove(sent.iterator().next());
        }
        return isNew;
    }
}
