package io.tarn.gateway.eval;

import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;

/** Keeps the first so many samples, by time and then by labels. A repeated sample has its usual winner. */
public final class FirstSamples {
    private static final Comparator<Directory.SeriesSample> ORDER =
            Comparator.comparingLong(Directory.SeriesSample::timeMillis).thenComparing(Directory.SeriesSample::series);

    private final TreeMap<Directory.SeriesSample, Directory.SeriesSample> samples = new TreeMap<>(ORDER);
    private final int limit;

    public FirstSamples(int limit) {
        this.limit = limit;
    }

    public void add(Directory.SeriesSample sample) {
        samples.merge(
                sample,
                sample,
                (known, added) ->
                        SlidingFunctions.isAtLeastAsExtreme(true, added.value(), known.value()) ? added : known);
        if (samples.size() > limit) {
            samples.pollLastEntry();
        }
    }

    public List<Directory.SeriesSample> toList() {
        return List.copyOf(samples.values());
    }
}
