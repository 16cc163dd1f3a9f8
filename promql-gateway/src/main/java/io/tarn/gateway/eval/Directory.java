package io.tarn.gateway.eval;

import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import java.util.List;
import java.util.Optional;

/** Look-ups that need no evaluation. Each gives distinct items, in ascending order. */
public interface Directory {
    /**
     * The series that match any of the selectors, or all if there is no selector, and have data from one time to the
     * other, both included.
     *
     * @param limit how many items to return at most; positive
     */
    record Search(List<List<LabelMatcher>> selectors, long fromMillis, long untilMillis, int limit) {
        public boolean matches(Labels labels) {
            return selectors.isEmpty()
                    || selectors.stream().anyMatch(matchers -> LabelMatcher.allMatch(matchers, labels));
        }
    }

    /** What a metric family was declared to be. A family may have several descriptions. */
    record Metadata(String metric, MetricKind kind, String help, String unit) {}

    /** One series' exemplars, in time order. */
    record SeriesExemplars(Labels labels, List<Exemplar> exemplars) {}

    /**
     * A sample of one of a family's series.
     *
     * @param labels with the series' own {@code __name__}
     * @param kind of the family
     */
    record FamilySample(long timeMillis, Labels labels, double value, MetricKind kind) {}

    List<String> labelNames(Search search, QueryContext context);

    List<String> labelValues(String name, Search search, QueryContext context);

    List<Labels> series(Search search, QueryContext context);

    /** The descriptions of one family or of all, by name. */
    List<Metadata> metadata(Optional<String> metric, QueryContext context);

    /** The search's limit counts exemplars. */
    List<SeriesExemplars> exemplars(Search search, QueryContext context);

    /**
     * The first samples, by time and then by labels, in {@code [fromMillis, toMillis)} of the series named
     * {@code metric} and, for a histogram or summary of that name, of its {@code _bucket}, {@code _sum} and
     * {@code _count}. Stale markers are left out.
     */
    List<FamilySample> history(String metric, long fromMillis, long toMillis, int limit, QueryContext context);
}
