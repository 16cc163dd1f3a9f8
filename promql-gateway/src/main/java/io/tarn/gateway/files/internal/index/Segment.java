package io.tarn.gateway.files.internal.index;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.syntax.LabelMatcher;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Consumer;
import org.roaringbitmap.FastAggregation;
import org.roaringbitmap.RoaringBitmap;

/**
 * The series of one tenant in one row group of the table {@code series}, numbered from 0. For each day and for each
 * label's value, a bitmap has the numbers of its series. Nothing changes it, so any thread may use it.
 */
final class Segment {
    private final List<IndexedSeries> series;
    private final NavigableMap<Integer, RoaringBitmap> byDay;
    private final Map<String, Postings> byLabel;
    private final long heapBytes;

    Segment(
            List<IndexedSeries> series,
            NavigableMap<Integer, RoaringBitmap> byDay,
            Map<String, Postings> byLabel,
            long heapBytes) {
        this.series = series;
        this.byDay = byDay;
        this.byLabel = byLabel;
        this.heapBytes = heapBytes;
    }

    long heapBytes() {
        return heapBytes;
    }

    IndexedSeries series(int number) {
        return series.get(number);
    }

    /** The series of some days, both included, that match any of the selectors, or all of them if there is none. */
    RoaringBitmap matching(List<List<LabelMatcher>> selectors, int firstDay, int lastDay, QueryContext context) {
        RoaringBitmap ofDays = FastAggregation.or(
                byDay.subMap(firstDay, true, lastDay, true).values().iterator());
        if (selectors.isEmpty()) {
            return ofDays;
        }
        RoaringBitmap found = new RoaringBitmap();
        for (List<LabelMatcher> matchers : selectors) {
            RoaringBitmap left = ofDays;
            // Patterns come last, when fewer series are left to try them on.
            for (boolean listed : List.of(true, false)) {
                for (LabelMatcher matcher : matchers) {
                    if (matcher.listedValues().isPresent() == listed && !left.isEmpty()) {
                        left = byLabel.getOrDefault(matcher.name(), Postings.NONE)
                                .narrow(left, matcher, context);
                    }
                }
            }
            found.or(left);
        }
        return found;
    }

    void addLabelNames(RoaringBitmap matching, Set<String> names) {
        byLabel.forEach((name, postings) -> {
            if (postings.hasAnyOf(matching)) {
                names.add(name);
            }
        });
    }

    /** It may give a value several times. */
    void forEachValue(String name, RoaringBitmap matching, Consumer<String> each) {
        Postings postings = byLabel.getOrDefault(name, Postings.NONE);
        if (postings.values() <= matching.getCardinality()) {
            postings.forEachValueOf(matching, each);
            return;
        }
        matching.forEach((int number) -> {
            String value = series.get(number).labels().get(name);
            if (!value.isEmpty()) {
                each.accept(value);
            }
        });
    }
}
