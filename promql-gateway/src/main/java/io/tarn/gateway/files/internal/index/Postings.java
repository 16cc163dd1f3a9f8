package io.tarn.gateway.files.internal.index;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.syntax.LabelMatcher;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.roaringbitmap.FastAggregation;
import org.roaringbitmap.RoaringBitmap;

/** The series of a {@link Segment} by their value of one label. It changes only while its segment is built. */
final class Postings {
    /** Of a label that no series has. */
    static final Postings NONE = new Postings();

    private final Map<String, RoaringBitmap> byValue = new HashMap<>();
    private final RoaringBitmap withLabel = new RoaringBitmap();

    void add(String value, int series) {
        byValue.computeIfAbsent(value, added -> new RoaringBitmap()).add(series);
        withLabel.add(series);
    }

    int values() {
        return byValue.size();
    }

    boolean hasAnyOf(RoaringBitmap series) {
        return RoaringBitmap.intersects(withLabel, series);
    }

    void forEachValueOf(RoaringBitmap series, Consumer<String> each) {
        byValue.forEach((value, with) -> {
            if (RoaringBitmap.intersects(with, series)) {
                each.accept(value);
            }
        });
    }

    /** Those of some series that the matcher holds for, as a new bitmap. A series without the label has the empty value. */
    RoaringBitmap narrow(RoaringBitmap series, LabelMatcher matcher, QueryContext context) {
        boolean keepsUnlabeled = matcher.matches("");
        // The series whose value fares otherwise than the empty one.
        List<RoaringBitmap> others = new ArrayList<>();
        if (matcher.listedValues().filter(listed -> !listed.contains("")).isPresent()) {
            matcher.listedValues().get().stream()
                    .filter(byValue::containsKey)
                    .map(byValue::get)
                    .forEach(others::add);
        } else {
            byValue.forEach((value, with) -> {
                context.check();
                if (RoaringBitmap.intersects(with, series) && matcher.matches(value) != keepsUnlabeled) {
                    others.add(with);
                }
            });
        }
        RoaringBitmap different = others.size() == 1 ? others.get(0) : FastAggregation.or(others.iterator());
        return keepsUnlabeled ? RoaringBitmap.andNot(series, different) : RoaringBitmap.and(series, different);
    }
}
