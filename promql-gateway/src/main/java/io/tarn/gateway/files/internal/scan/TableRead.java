package io.tarn.gateway.files.internal.scan;

import io.tarn.config.Tier;
import io.tarn.gateway.plan.Span;
import io.tarn.iceberg.internal.TableFile;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.wire.BatchRules;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What a read wants of one table. Rows between the spans may come too.
 *
 * @param spans of the column {@code time}, in order
 * @param fields the first is {@link Field#TIME}
 */
public record TableRead(String table, List<Span> spans, List<Field> fields, Predicate<TableFile> files) {
    private static final Span ANY_TIME =
            new Span(BatchRules.FIRST_MILLIS - 2 * Tier.DAY.millis(), BatchRules.LAST_MILLIS);
    private static final List<Field> OF_SAMPLES = List.of(Field.TIME, Field.VALUE, Field.START_TIME, Field.DELTA);

    public TableRead {
        spans = Span.union(spans.stream().map(ANY_TIME::overlap).toList());
    }

    public static TableRead samples(List<Span> spans) {
        return new TableRead(LakeTable.SAMPLES.tableName(), spans, OF_SAMPLES, file -> true);
    }

    /** The times alone of the samples in some of the files. */
    public static TableRead sampleTimes(Span span, Predicate<TableFile> files) {
        return new TableRead(LakeTable.SAMPLES.tableName(), List.of(span), List.of(Field.TIME), files);
    }

    /** The buckets that end in the spans. */
    public static TableRead buckets(Tier tier, List<Span> spans, Set<Field> fields) {
        Set<Field> all = EnumSet.of(Field.TIME, Field.SAMPLES);
        all.addAll(fields);
        return new TableRead(
                tier.tableName(),
                spans.stream()
                        .map(span -> new Span(span.after() - tier.millis(), span.until() - tier.millis()))
                        .toList(),
                List.copyOf(all),
                file -> true);
    }

    /** The least stored time that rounds into the spans. */
    long leastMicros() {
        return (spans.get(0).after() + 1) * 1000 - 500;
    }

    long mostMicros() {
        return spans.get(spans.size() - 1).until() * 1000 + 499;
    }
}
