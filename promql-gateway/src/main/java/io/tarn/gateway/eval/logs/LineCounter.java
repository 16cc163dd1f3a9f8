package io.tarn.gateway.eval.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.syntax.Grouping;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.gateway.syntax.Stage;
import io.tarn.iceberg.rows.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Goes through each line of a query once. Where only their number and size matter, the tables count them. */
final class LineCounter {
    /** The pending lines are enclosed in this many periods at most. */
    private static final int MAX_PERIODS = 8;

    private static final long WORTHWHILE_GAP_NANOS = Duration.ofMinutes(1).toNanos();

    /** Takes a line that stands for some number of lines, with the same labels and in the same windows. */
    interface Sink {
        void add(Line line, long lines, long bytes);
    }

    private final EventReader reader;
    private final EventTables tables;
    private final QueryContext context;

    LineCounter(EventReader reader, EventTables tables, QueryContext context) {
        this.reader = reader;
        this.tables = tables;
        this.context = context;
    }

    /** A pending line may be in the tables too. So around the pending lines' times, rows are fetched and compared. */
    void count(LogQuery asked, Period period, Optional<Grouping> grouping, Grid ends, long width, Sink sink) {
        LogQuery query = grouping.equals(Optional.of(Grouping.BY_NOTHING)) ? withoutIdleParsers(asked) : asked;
        EventSearch search = EventSearch.of(query);
        Consumer<Line> addOne = line -> sink.add(line, 1, line.text().getBytes(UTF_8).length);
        Set<Event> pending = new HashSet<>();
        reader.forEachPending(EventSearch.Kind.LOGS, period, event -> search.apply(event)
                .filter(line -> pending.add(event))
                .ifPresent(addOne));
        boolean tallies = query.stages().stream().allMatch(this::allowsTally);
        List<Period> fetched = tallies ? enclosing(pending) : List.of(period);
        if (!fetched.isEmpty()) {
            tables.all(search, fetched, event -> {
                if (!pending.contains(event)) {
                    search.apply(event).ifPresent(addOne);
                }
            });
        }
        if (tallies) {
            EventSearch onLabels = EventSearch.of(new LogQuery(
                    query.selector(),
                    query.stages().stream()
                            .filter(stage -> !(stage instanceof Stage.LineFilter))
                            .toList()));
            tables.tally(
                    search,
                    remainder(period, fetched),
                    new EventTables.Tallying(ends, width, neededLabels(query, grouping)),
                    tally -> onLabels.apply(tally.example())
                            .ifPresent(line -> sink.add(line, tally.lines(), tally.bytes())));
        }
        context.check();
    }

    /** For a result with no labels. As in Loki, a parser that nothing reads from cannot fail it either. */
    private static LogQuery withoutIdleParsers(LogQuery query) {
        boolean readsLabels = query.stages().stream()
                .anyMatch(stage -> stage instanceof Stage.Filter
                        || stage instanceof Stage.Unwrap
                        || stage instanceof Stage.LineFormat);
        return readsLabels
                ? query
                : new LogQuery(
                        query.selector(),
                        query.stages().stream()
                                .filter(Stage.LineFilter.class::isInstance)
                                .toList());
    }

    private boolean allowsTally(Stage stage) {
        return stage instanceof Stage.LineFilter filter
                ? tables.canApply(filter)
                : stage instanceof Stage.Filter || stage instanceof Stage.Select || stage instanceof Stage.DetectLevel;
    }

    private static Optional<Set<String>> neededLabels(LogQuery query, Optional<Grouping> grouping) {
        return grouping.filter(found -> !found.without()).map(by -> {
            Set<String> names = new TreeSet<>(by.labels());
            query.stages().stream()
                    .flatMap(stage -> stage instanceof Stage.Filter filter
                            ? filter.filter().labels()
                            : Stream.empty())
                    .forEach(names::add);
            // An attribute of this name fails a query, as it would if the line were fetched.
            names.add(Line.ERROR);
            return names;
        });
    }

    /** In order, and cut at the widest gaps. */
    private static List<Period> enclosing(Set<Event> events) {
        long[] times = events.stream().mapToLong(Event::timeNanos).sorted().toArray();
        List<Integer> cuts = IntStream.range(1, times.length)
                .filter(i -> times[i] - times[i - 1] > WORTHWHILE_GAP_NANOS)
                .boxed()
                .sorted(Comparator.comparingLong(i -> times[i - 1] - times[i]))
                .limit(MAX_PERIODS - 1)
                .sorted()
                .toList();
        List<Period> periods = new ArrayList<>();
        for (int i = 0, from = 0; from < times.length; i++) {
            int to = i < cuts.size() ? cuts.get(i) : times.length;
            periods.add(new Period(times[from], times[to - 1]));
            from = to;
        }
        return periods;
    }

    private static List<Period> remainder(Period whole, List<Period> parts) {
        List<Period> between = new ArrayList<>();
        Period rest = whole;
        for (Period part : parts) {
            between.add(rest.past(part.fromNanos(), true));
            rest = rest.past(part.untilNanos(), false);
        }
        between.add(rest);
        return between;
    }
}
