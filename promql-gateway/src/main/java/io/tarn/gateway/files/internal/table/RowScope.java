package io.tarn.gateway.files.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.gateway.plan.Span;
import io.tarn.iceberg.tables.FileTimes;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The rows that a read wants, as far as the bounds of files and row groups can rule others out. */
public final class RowScope {
    private final byte[] tenant;
    private final Optional<List<byte[]>> metrics;
    private final List<Span> times;

    /**
     * Encodes the texts once.
     *
     * @param metrics empty for any
     * @param times of the table's time column; a day counts as its first millisecond
     */
    public RowScope(String tenant, Optional<? extends Collection<String>> metrics, List<Span> times) {
        this.tenant = tenant.getBytes(UTF_8);
        this.metrics = metrics.map(
                names -> names.stream().map(name -> name.getBytes(UTF_8)).toList());
        this.times = times;
    }

    /** Each predicate tells whether a text lies within the bounds of its column. */
    boolean mayBeIn(Predicate<byte[]> tenants, Predicate<byte[]> names) {
        return tenants.test(tenant)
                && (metrics.isEmpty() || metrics.get().stream().anyMatch(names));
    }

    /** The last bound is cut to the millisecond, where a row's time is rounded to it. */
    boolean mayBeIn(FileTimes bounds) {
        for (Span span : times) {
            if (span.after() <= bounds.lastMillis() && span.until() >= bounds.firstMillis()) {
                return true;
            }
        }
        return false;
    }
}
