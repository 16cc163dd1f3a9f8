package io.tarn.gateway.eval.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.syntax.Stage;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Tables in a list, which narrow a search by time alone. */
final class MemoryEvents implements EventTables {
    final List<Event> rows = new ArrayList<>();

    static Event pushed(long nanos, String message, String... attributes) {
        return new Event(
                nanos, "", "warn", "", message, Labels.of(attributes), Labels.of("job", "api"), Event.UNNUMBERED, 0);
    }

    static QueryContext context() {
        return new QueryContext("default", MemoryStorage.SETTINGS, Duration.ofMinutes(1));
    }

    private Stream<Event> in(List<Period> periods) {
        return rows.stream().filter(row -> periods.stream().anyMatch(period -> period.contains(row.timeNanos())));
    }

    @Override
    public OptionalLong first(EventSearch search, Period period, boolean newestFirst, int count, Consumer<Event> each) {
        OptionalLong cut = in(List.of(period))
                .map(Event::timeNanos)
                .sorted(newestFirst ? Comparator.reverseOrder() : Comparator.naturalOrder())
                .mapToLong(time -> time)
                .skip(count - 1L)
                .findFirst();
        in(List.of(cut.isPresent() ? period.upTo(cut.getAsLong(), newestFirst) : period))
                .forEach(each);
        return cut;
    }

    @Override
    public void all(EventSearch search, List<Period> periods, Consumer<Event> each) {
        in(periods).distinct().forEach(each);
    }

    @Override
    public boolean canApply(Stage.LineFilter filter) {
        return false;
    }

    @Override
    public void tally(EventSearch search, List<Period> periods, Tallying tallying, Consumer<Tally> each) {
        all(search, periods, row -> each.accept(new Tally(row, 1, row.message().getBytes(UTF_8).length)));
    }

    @Override
    public void streams(EventSearch search, Period period, Consumer<Event> each) {
        all(search, List.of(period), each);
    }
}
