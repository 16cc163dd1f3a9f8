package io.tarn.gateway.eval;

import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.rows.Family;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import java.util.List;
import java.util.Optional;

/** One query's look-ups that need no evaluation. Each gives distinct items. */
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

    /** An exemplar with the labels of its series. */
    record SeriesExemplar(Labels series, Exemplar exemplar) {}

    /** A sample with the labels of its series. */
    record SeriesSample(long timeMillis, Labels series, double value) {}

    /** In ascending order, as are {@link #labelValues} and {@link #series}. */
    List<String> labelNames(Search search);

    List<String> labelValues(String name, Search search);

    List<Labels> series(Search search);

    /** The descriptions of one family or of all: by name, and then the newest first. */
    List<Family> families(Optional<String> metric);

    /** The newest first. */
    List<SeriesExemplar> exemplars(Search search);

    /** For one selector: by time and then by labels, without stale markers. */
    List<SeriesSample> firstSamples(Search search);
}
