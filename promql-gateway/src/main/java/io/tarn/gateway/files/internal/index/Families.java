package io.tarn.gateway.files.internal.index;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.Pipeline;
import io.tarn.gateway.files.internal.cache.SharedCache;
import io.tarn.gateway.files.internal.table.Cells;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.gateway.files.internal.table.RowScope;
import io.tarn.gateway.files.internal.table.Tables;
import io.tarn.gateway.plan.Span;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.iceberg.rows.Family;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a tenant's descriptions of metrics from the table {@code metadata}, and caches those of each row group. */
public final class Families {
    private static final int BYTES_PER_FAMILY = 250;

    /** Its value has the last day on which each description arrived. */
    private record Key(Group.Id group, String tenant) implements SharedCache.Key<Map<Family, Long>> {
        @Override
        public String location() {
            return group.location();
        }
    }

    private Families() {}

    /** Of one family or of all: by name, and then the newest first. */
    public static List<Family> read(Tables tables, TableSnapshot table, Optional<String> metric) {
        QueryContext context = tables.context();
        Map<Family, Long> lastDays = new HashMap<>();
        Pipeline<Map<Family, Long>> reads = new Pipeline<>(context, found -> {
            found.forEach((family, day) -> {
                if (metric.orElse(family.name()).equals(family.name())) {
                    lastDays.merge(family, day, Math::max);
                }
            });
            context.checkSeries(lastDays.size());
        });
        RowScope scope =
                new RowScope(context.tenant(), metric.map(Set::of), List.of(new Span(Long.MIN_VALUE, Long.MAX_VALUE)));
        for (Group group : tables.groups(table, scope, file -> true)) {
            List<ColumnChunk> chunks = Stream.concat(
                            Stream.of("tenant", "metric", "kind", "unit", "help")
                                    .map(name -> group.chunk(name, Column.Kind.TEXT)),
                            Stream.of(group.chunk("day", Column.Kind.INT)))
                    .toList();
            reads.add(Group.bytesOf(chunks), () -> tables.store()
                    .index()
                    .get(
                            new Key(group.id(), context.tenant()),
                            Families::heapBytes,
                            () -> group.decode(
                                    Group.blocksOf(chunks), bytes -> decode(group, chunks, bytes, context.tenant()))));
        }
        reads.finish();
        return lastDays.keySet().stream()
                .sorted(Comparator.comparing(Family::name, Labels::compareText)
                        .thenComparingLong(family -> -lastDays.getOrDefault(family, 0L))
                        .thenComparing(family -> family.kind().label())
                        .thenComparing(Family::unit, Labels::compareText)
                        .thenComparing(Family::help, Labels::compareText))
                .toList();
    }

    private static Map<Family, Long> decode(Group group, List<ColumnChunk> chunks, FileBytes bytes, String tenant) {
        List<Cells> cells =
                chunks.stream().map(chunk -> new Cells(chunk, bytes)).toList();
        Map<Family, Long> lastDays = new HashMap<>();
        for (int row = 0; row < group.size(); row++) {
            if (cells.get(0).text(row).equals(tenant) && group.nextDeleted(row) != row) {
                Family family = new Family(
                        cells.get(1).text(row),
                        MetricKind.ofLabel(cells.get(2).text(row)),
                        cells.get(3).text(row),
                        cells.get(4).text(row));
                lastDays.merge(family, cells.get(5).number(row), Math::max);
            }
        }
        return lastDays;
    }

    private static long heapBytes(Map<Family, Long> lastDays) {
        return lastDays.keySet().stream()
                .mapToLong(family -> BYTES_PER_FAMILY
                        + 2L
                                * (family.name().length()
                                        + family.unit().length()
                                        + family.help().length()))
                .sum();
    }
}
