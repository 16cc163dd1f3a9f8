package io.tarn.gateway.store;

import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.FirstSamples;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.tail.TailData;
import io.tarn.gateway.tail.TailSeries;
import io.tarn.gateway.tail.TailView;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One query's look-ups in the tail and, unless the tail covers their range, in the tables. */
final class MergedDirectory implements Directory {
    private final Supplier<TailData> tail;
    private final Directory lake;
    private final QueryContext context;

    MergedDirectory(Supplier<TailData> tail, Directory lake, QueryContext context) {
        this.tail = tail;
        this.lake = lake;
        this.context = context;
    }

    @Override
    public List<String> labelNames(Search search) {
        return merge(
                search,
                Labels::compareText,
                labels -> IntStream.range(0, labels.size()).mapToObj(labels::name),
                lake::labelNames);
    }

    @Override
    public List<String> labelValues(String name, Search search) {
        return merge(
                search,
                Labels::compareText,
                labels -> Stream.of(labels.get(name)).filter(value -> !value.isEmpty()),
                found -> lake.labelValues(name, found));
    }

    @Override
    public List<Labels> series(Search search) {
        return merge(search, Comparator.naturalOrder(), Stream::of, lake::series);
    }

    private <T> List<T> merge(
            Search search,
            Comparator<T> order,
            Function<Labels, Stream<T>> ofSeries,
            Function<Search, List<T>> ofLake) {
        TailView view = tail.get().view(search.selectors(), context);
        Set<T> items = new HashSet<>(search.fromMillis() > view.floor() ? List.of() : ofLake.apply(search));
        for (TailSeries.Slice series : view.series()) {
            if (series.hasAny(search.fromMillis() - 1, search.untilMillis())) {
                ofSeries.apply(series.labels()).forEach(items::add);
            }
        }
        return items.stream().sorted(order).limit(search.limit()).toList();
    }

    @Override
    public List<Family> families(Optional<String> metric) {
        List<Family> families = new ArrayList<>(tail.get().pendingFamilies(context.tenant()));
        Collections.reverse(families);
        families.removeIf(family -> !metric.orElse(family.name()).equals(family.name()));
        families.addAll(lake.families(metric));
        return families.stream()
                .distinct()
                .sorted(Comparator.comparing(Family::name, Labels::compareText))
                .toList();
    }

    @Override
    public List<SeriesExemplar> exemplars(Search search) {
        List<SeriesExemplar> exemplars = new ArrayList<>(tail.get().pendingExemplars(context.tenant()));
        exemplars.removeIf(found -> found.exemplar().timeMillis() < search.fromMillis()
                || found.exemplar().timeMillis() > search.untilMillis()
                || !search.matches(found.series()));
        exemplars.addAll(lake.exemplars(search));
        return exemplars.stream()
                .distinct()
                .sorted(Comparator.comparingLong(found -> -found.exemplar().timeMillis()))
                .limit(search.limit())
                .toList();
    }

    @Override
    public List<SeriesSample> firstSamples(Search search) {
        TailView view = tail.get().view(search.selectors(), context);
        FirstSamples first = new FirstSamples(search.limit());
        if (search.fromMillis() <= view.floor()) {
            lake.firstSamples(search).forEach(first::add);
        }
        for (TailSeries.Slice series : view.series()) {
            context.check();
            Samples samples =
                    series.read(search.fromMillis() - 1, search.untilMillis()).withoutStaleMarkers();
            for (int i = 0; i < Math.min(samples.size(), search.limit()); i++) {
                first.add(new SeriesSample(samples.time(i), series.labels(), samples.value(i)));
            }
        }
        return first.toList();
    }
}
