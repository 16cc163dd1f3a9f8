package io.tarn.gateway.eval.logs;

import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Labels;
import java.util.Optional;
import java.util.Set;

/**
 * Which logs or alerts are wanted. An empty set allows any value.
 *
 * @param levels and {@code sources} as in {@link Event}
 */
public record EventSearch(Kind kind, Set<String> hosts, Set<String> levels, Set<String> sources, LogQuery query) {
    /** The two tables of events. */
    public enum Kind {
        LOGS,
        ALERTS
    }

    public static EventSearch of(LogQuery query) {
        return new EventSearch(Kind.LOGS, Set.of(), Set.of(), Set.of(), query);
    }

    /** The event as the query leaves it, if it is wanted. */
    public Optional<Line> apply(Event event) {
        if (!allows(hosts, event.host()) || !allows(levels, event.level()) || !allows(sources, event.source())) {
            return Optional.empty();
        }
        Labels stream = Line.streamOf(event);
        return LabelMatcher.allMatch(query.selector(), stream)
                ? Pipeline.run(query.stages(), new Line(event, stream))
                : Optional.empty();
    }

    private static boolean allows(Set<String> values, String value) {
        return values.isEmpty() || values.contains(value);
    }
}
