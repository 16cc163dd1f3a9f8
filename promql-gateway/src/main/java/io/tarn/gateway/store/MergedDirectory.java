package io.tarn.gateway.store;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.FirstSamples;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.tail.TailData;
import io.tarn.gateway.tail.TailMark;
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
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;

/** One query's look-ups in the tail and, unless the tail covers their range, in the tables. */
final class MergedDirectory implements Directory {
    private final Supplier<TailData> tail;
    private final Directory lake;
    private final Results results;
    private final QueryContext context;

    MergedDirectory(Supplier<TailData> tail, Directory lake, Results results, QueryContext context) {
        this.results = results;
        this.tail = tail;
        this.lake = lake;
        this.context = context;
    }

    @Override
    public List<String> labelNames(Search search) {
        return merge(
                search,
                Labels::compareText,
                (labels, each) -> {
                    for (int i = 0; i < labels.size(); i++) {
                        each.accept(labels.name(i));
                    }
                },
                floor -> remembered(Optional.empty(), search, floor, () -> lake.labelNames(search)));
    }

    @Override
    public List<String> labelValues(String name, Search search) {
        return merge(
                search,
                Labels::compareText,
                (labels, each) -> Optional.of(labels.get(name))
                        .filter(value -> !value.isEmpty())
                        .ifPresent(each),
                floor -> remembered(Optional.of(name), search, floor, () -> lake.labelValues(name, search)));
    }

    @Override
    public List<Labels> series(Search search) {
        return this.<Labels>merge(
                search, Comparator.naturalOrder(), (labels, each) -> each.accept(labels), floor -> lake.series(search));
    }

    /** An earlier answer of the tables will do while the tail still has all that they have gained since. */
    private List<String> remembered(Optional<String> label, Search search, long floor, Supplier<List<String>> read) {
        Results.LookupKey key = new Results.LookupKey(
                context.tenant(),
                label,
                new Search(
                        search.selectors(),
                        Tier.DAY.floor(search.fromMillis()),
                        Tier.DAY.floor(search.untilMillis()),
                        search.limit()));
        Optional<Set<String>> metrics = search.selectors().size() == 1
                ? LabelMatcher.listedMetrics(search.selectors().get(0))
                : Optional.empty();
        TailData data = tail.get();
        return results.get(key)
                .filter(found -> data.earliestSince(found.mark(), context.tenant(), metrics) > floor)
                .map(Results.Texts::items)
                .orElseGet(() -> {
                    TailMark mark = data.mark().committed();
                    List<String> items = read.get();
                    results.put(key, new Results.Texts(items, mark));
                    return items;
                });
    }

    private <T> List<T> merge(
            Search search,
            Comparator<T> order,
            BiConsumer<Labels, Consumer<T>> ofSeries,
            LongFunction<List<T>> ofLakeAtFloor) {
        TailView view = tail.get().view(search.selectors(), context);
        Set<T> items =
                new HashSet<>(search.fromMillis() > view.floor() ? List.of() : ofLakeAtFloor.apply(view.floor()));
        Consumer<T> add = items::add;
        for (TailSeries.Slice series : view.series()) {
            if (series.hasAny(search.fromMillis() - 1, search.untilMillis())) {
                ofSeries.accept(series.labels(), add);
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
