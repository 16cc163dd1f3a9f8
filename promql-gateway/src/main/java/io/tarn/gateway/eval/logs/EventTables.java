package io.tarn.gateway.eval.logs;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.syntax.Stage;
import io.tarn.iceberg.rows.Event;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/** One query's reads of the committed logs and alerts. Each may hand over events that the search does not want, but misses none that it does. */
public interface EventTables {
    /**
     * The lines of one stream that lie in the same windows, each counted once.
     *
     * @param example has the time of one of them, no message, and only the attributes that were asked for
     */
    record Tally(Event example, long lines, long bytes) {}

    /**
     * What a tally keeps apart.
     *
     * @param attributes as label names; empty for all
     */
    record Tallying(Grid ends, long width, Optional<Set<String>> attributes) {}

    /** Hands over the first {@code count} rows and all others of the last one's time, in any order. Returns that time, unless there were fewer. */
    OptionalLong first(EventSearch search, Period period, boolean newestFirst, int count, Consumer<Event> each);

    /** Hands over each event once. */
    void all(EventSearch search, List<Period> periods, Consumer<Event> each);

    /** Whether the tables can apply it exactly, as a tally needs. */
    boolean canApply(Stage.LineFilter filter);

    /** Of the lines that pass the search's line filters. */
    void tally(EventSearch search, List<Period> periods, Tallying tallying, Consumer<Tally> each);

    /** Hands over an example of each stream, as in a {@link Tally}. */
    void streams(EventSearch search, Period period, Consumer<Event> each);
}
