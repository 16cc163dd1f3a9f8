package io.tarn.gateway.eval.logs;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.Grouping;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One query's reads of the tail and the tables together. It looks at the tail first, so an event that moves between them is met at least once. */
public final class EventReader {
    /** How far the first statements of a page reach. A busy table fills the page in the first, and is spared the rest. */
    private static final List<Duration> REACHES = List.of(Duration.ofHours(1), Duration.ofDays(1), Duration.ofDays(16));

    /** Where the tables cannot apply a filter, each further statement fetches this many times the rows. */
    private static final int GROWTH = 8;

    private static final int MAX_ROWS = 200_000;

    /** For a search of the tail, after the query's own time has run out. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    private final EventTables tables;
    private final RecentEvents recent;
    private final QueryContext context;

    public EventReader(EventTables tables, RecentEvents recent, QueryContext context) {
        this.tables = tables;
        this.recent = recent;
        this.context = context;
    }

    public Page page(EventSearch search, Page.Request request) {
        PageCollector page = new PageCollector(search, request);
        forEachPending(search.kind(), request.period(), page);
        boolean newestFirst = request.newestFirst();
        int count = request.limit() + 2;
        Period unread = page.open();
        for (long reach : reaches(unread, newestFirst)) {
            while (true) {
                unread = unread.upTo(
                        newestFirst ? page.open().fromNanos() : page.open().untilNanos(), newestFirst);
                Period next = unread.upTo(reach, newestFirst);
                if (next.isEmpty()) {
                    break;
                }
                OptionalLong cut = tables.first(search, next, newestFirst, count, page);
                unread = unread.past(cut.orElse(reach), newestFirst);
                count = cut.isPresent() ? Math.max(count, Math.min(count * GROWTH, MAX_ROWS)) : count;
            }
        }
        return page.page();
    }

    private static List<Long> reaches(Period period, boolean newestFirst) {
        long start = newestFirst
                ? Math.min(period.untilNanos(), TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()))
                : period.fromNanos();
        List<Long> reaches = new ArrayList<>();
        // From 1970 or before means from the beginning, whenever that was.
        if (start > 0 && start < Long.MAX_VALUE / 2) {
            REACHES.forEach(reach -> reaches.add(start + (newestFirst ? -reach.toNanos() : reach.toNanos())));
        }
        reaches.add(newestFirst ? Long.MIN_VALUE : Long.MAX_VALUE);
        return reaches;
    }

    /** As {@link #page}, but where the tables fail it warns, and gives what the tail has. */
    public Page pageOrPart(EventSearch search, Page.Request request) {
        List<List<Event>> held = recent.get(search.kind(), false);
        try {
            return page(search, request);
        } catch (QueryException e) {
            if (RecentEvents.NONE.equals(recent)
                    || (e.kind() != QueryException.Kind.UNAVAILABLE && e.kind() != QueryException.Kind.TIMEOUT)) {
                throw e;
            }
            context.warn("only the live tail was read: " + e.getMessage());
            PageCollector page = new PageCollector(search, request);
            try (QueryContext grace = new QueryContext(context.tenant(), context.settings(), GRACE)) {
                forEach(held, request.period(), grace, page);
            }
            return page.page();
        }
    }

    /** The labels of each stream that has a line in the period. */
    public Set<Labels> streams(List<LabelMatcher> selector, Period period) {
        Set<Labels> streams = new TreeSet<>();
        Consumer<Event> add = event -> {
            Labels stream = Line.streamOf(event);
            if (LabelMatcher.allMatch(selector, stream) && streams.add(stream)) {
                context.checkSeries(streams.size());
            }
        };
        forEachPending(EventSearch.Kind.LOGS, period, add);
        tables.streams(EventSearch.of(new LogQuery(selector, List.of())), period, add);
        return streams;
    }

    public List<StepSeries> evaluate(Plan.LogRead read) {
        Expression.LogRange range = read.range();
        LogWindows windows = new LogWindows(range, read.ends(), context);
        Period period =
                Period.ofWindow(read.ends().start() - range.range(), read.ends().end());
        new LineCounter(this, tables, context)
                .count(range.query(), period, range.grouping(), read.ends(), range.range(), windows::add);
        return windows.result();
    }

    /** How much a selector has in a period. */
    public record Volume(long streams, long lines, long bytes) {}

    public Volume volume(List<LabelMatcher> selector, Period period) {
        Set<Labels> streams = new HashSet<>();
        long[] linesAndBytes = new long[2];
        long end = Period.ceilingMillis(period.untilNanos());
        new LineCounter(this, tables, context)
                .count(
                        new LogQuery(selector, List.of()),
                        period,
                        Optional.of(Grouping.BY_NOTHING),
                        new Grid(end, 1, 1),
                        end - Period.ceilingMillis(period.fromNanos()) + 1,
                        (line, lines, bytes) -> {
                            streams.add(Line.streamOf(line.event()));
                            context.checkSeries(streams.size());
                            linesAndBytes[0] += lines;
                            linesAndBytes[1] += bytes;
                        });
        return new Volume(streams.size(), linesAndBytes[0], linesAndBytes[1]);
    }

    void forEachPending(EventSearch.Kind kind, Period period, Consumer<Event> each) {
        forEach(recent.get(kind, true), period, context, each);
    }

    private static void forEach(List<List<Event>> batches, Period period, QueryContext clock, Consumer<Event> each) {
        for (List<Event> batch : batches) {
            for (Event event : batch) {
                clock.check();
                if (period.contains(event.timeNanos())) {
                    each.accept(event);
                }
            }
        }
    }
}
