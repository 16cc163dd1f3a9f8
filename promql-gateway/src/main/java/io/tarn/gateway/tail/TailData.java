package io.tarn.gateway.tail;

import io.tarn.config.TailSettings;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.derive.DerivedNames;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.rows.Flattener;
import io.tarn.wire.Batch;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Sample;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * What the tail holds. A sample's epoch is the number of its record, cut to 32 bits. It may leave only once that record
 * is committed, and its leaving raises its tenant's floor.
 */
public final class TailData {
    private static final int SHRINK_ROUNDS = 6;

    private final TailSettings settings;
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Map<String, TenantSeries> tenants = new HashMap<>();
    private final PendingRecords pending = new PendingRecords();
    private final Object identity = new Object();
    private final Changes changes = new Changes();
    private final DerivedReach derived = new DerivedReach();
    private volatile LakeFacts.Coverage coverage = LakeFacts.Coverage.UNKNOWN;

    /** Stands in for the floors of the tenants that have left altogether. */
    private long newestDroppedOfOthers = Long.MIN_VALUE;

    private int committedAtLastShrink;
    private long seriesBytes;

    public TailData(TailSettings settings) {
        this.settings = settings;
    }

    public void setCoverage(LakeFacts.Coverage found) {
        write(() -> {
            derived.learn(found.derived());
            found.newestDerived().forEach(derived::reach);
            coverage = found;
        });
    }

    boolean hasCoverage() {
        return !coverage.equals(LakeFacts.Coverage.UNKNOWN);
    }

    /** A query sees all of the batch or none of it. */
    public void add(RecordPlace place, long arrivalMillis, String tenant, Batch batch) {
        List<FlatSeries> flat = new ArrayList<>();
        batch.series().forEach(series -> flat.addAll(Flattener.flatten(batch.hostLabels(), series)));
        Map<String, Long> earliest = earliestByMetric(flat);
        PendingRecords.Entry entry = PendingRecords.Entry.of(place, arrivalMillis, tenant, batch, flat);
        write(() -> {
            long record = pending.add(entry);
            changes.note(record, tenant, earliest);
            derived.note(record, tenant, batch.logs());
            TenantSeries held = tenants.get(tenant);
            if (held == null) {
                held = new TenantSeries(arrivalMillis, newestDroppedOfOthers);
                tenants.put(tenant, held);
            } else {
                seriesBytes -= held.bytes();
            }
            for (FlatSeries series : flat) {
                if (!series.samples().isEmpty()) {
                    held.append(series, (int) record);
                }
            }
            seriesBytes += held.bytes();
        });
    }

    private static Map<String, Long> earliestByMetric(List<FlatSeries> flat) {
        Map<String, Long> earliest = new HashMap<>();
        for (FlatSeries series : flat) {
            long first = Long.MAX_VALUE;
            for (Sample sample : series.samples()) {
                first = Math.min(first, sample.timeMillis());
            }
            for (Exemplar exemplar : series.exemplars()) {
                first = Math.min(first, exemplar.timeMillis());
            }
            earliest.merge(series.metric(), first, Math::min);
        }
        return earliest;
    }

    public TailMark mark() {
        return read(() -> new TailMark(identity, pending.added(), pending.committed()));
    }

    /**
     * No sample that came after a mark is earlier than this. For another tail's mark, any may be.
     *
     * @param metrics empty for any
     */
    public long earliestSince(TailMark mark, String tenant, Optional<Set<String>> metrics) {
        return mark.tail().equals(identity)
                ? read(() -> Math.min(
                        changes.earliestAfter(mark.records(), tenant, metrics),
                        derived.earliestAfter(mark.committedRecords(), tenant, metrics)))
                : Long.MIN_VALUE;
    }

    void learn(DerivedNames names) {
        write(() -> derived.learn(names));
    }

    /** Takes the offsets below which every table has committed. */
    public void markCommitted(Map<Integer, Long> watermarks) {
        write(() -> pending.markCommitted(watermarks));
    }

    private int committedEpoch() {
        return (int) pending.committed();
    }

    private long bytes() {
        return seriesBytes + pending.bytes();
    }

    /** Drops committed samples older than the window. A tenant keeps its backfill until it has been here that long. */
    void dropOld(long nowMillis) {
        long oldest = nowMillis - settings.window().toMillis();
        write(() -> drop(tenant -> tenant.firstArrivalMillis() <= oldest ? oldest : Long.MIN_VALUE));
    }

    /** Drops committed samples, oldest first, if the tail is over its budget. Tells whether it is then within it. */
    boolean makeRoom(long nowMillis) {
        write(() -> {
            if (bytes() <= settings.maxBytes() || committedAtLastShrink == committedEpoch()) {
                return;
            }
            for (int round = 0; round <= SHRINK_ROUNDS && bytes() > settings.maxBytes() / 4 * 3; round++) {
                long until = round == SHRINK_ROUNDS
                        ? Long.MAX_VALUE
                        : nowMillis - (settings.window().toMillis() >> round);
                drop(tenant -> until);
                if (round == SHRINK_ROUNDS) {
                    // Until the next commit there is nothing more to drop.
                    committedAtLastShrink = committedEpoch();
                }
            }
        });
        return read(() -> bytes() <= settings.maxBytes());
    }

    private void drop(ToLongFunction<TenantSeries> untilOf) {
        tenants.entrySet().removeIf(entry -> {
            TenantSeries held = entry.getValue();
            // What lies below a known floor is read from the tables anyway.
            long useless = hasCoverage() ? floorOf(entry.getKey()) : Long.MIN_VALUE;
            seriesBytes -= held.bytes();
            held.dropCommitted(Math.max(useless, untilOf.applyAsLong(held)), committedEpoch());
            if (held.isEmpty()) {
                // A floor that the coverage already gives this tenant need not hold for every other.
                if (!hasCoverage() || held.newestDropped() > coverage.floorOf(entry.getKey())) {
                    newestDroppedOfOthers = Math.max(newestDroppedOfOthers, held.newestDropped());
                }
                return true;
            }
            seriesBytes += held.bytes();
            return false;
        });
    }

    /** As {@link TailView#floor}, which lies later for a selector that may match a derived metric. It may have risen by the time that a view is taken. */
    public long floor(String tenant, List<LabelMatcher> selector) {
        return read(() -> Math.max(floorOf(tenant), derived.floor(tenant, LabelMatcher.listedMetrics(selector))));
    }

    private long floorOf(String tenant) {
        TenantSeries held = tenants.get(tenant);
        return Math.max(coverage.floorOf(tenant), held == null ? newestDroppedOfOthers : held.newestDropped());
    }

    /** The series that match any of the selectors, or all if there is none. Take it before reading the tables. */
    public TailView view(List<List<LabelMatcher>> selectors, QueryContext context) {
        List<LabelMatcher> narrowing = selectors.size() == 1 ? selectors.get(0) : List.of();
        List<LabelMatcher> quick = narrowing.stream()
                .filter(matcher -> matcher.listedValues().isPresent())
                .toList();
        TailView candidates = read(() -> {
            TenantSeries held = tenants.get(context.tenant());
            List<TailSeries.Slice> slices = new ArrayList<>();
            for (TailSeries series : held == null ? List.<TailSeries>of() : held.candidates(narrowing)) {
                if (LabelMatcher.allMatch(quick, series.labels())) {
                    slices.add(series.slice(committedEpoch()));
                }
            }
            return new TailView(floor(context.tenant(), narrowing), slices);
        });
        if (selectors.isEmpty() || (selectors.size() == 1 && quick.size() == narrowing.size())) {
            return candidates;
        }
        // Patterns are tried outside the lock, so that a slow one holds up nobody else.
        return new TailView(
                candidates.floor(),
                candidates.series().stream()
                        .filter(slice -> {
                            context.check();
                            return selectors.stream()
                                    .anyMatch(matchers -> LabelMatcher.allMatch(matchers, slice.labels()));
                        })
                        .toList());
    }

    /** Warns, as of a gap, if the job is late with anything of the tenant's. */
    public void warnIfTablesLag(Duration patience, QueryContext context) {
        warnIfLate(record -> true, "the tables", patience, context);
    }

    private void warnIfLate(
            Predicate<PendingRecords.Entry> concerns, String what, Duration patience, QueryContext context) {
        long overdue = System.currentTimeMillis() - patience.toMillis();
        read(() -> pending.firstBefore(overdue, context.tenant(), concerns))
                .ifPresent(record -> context.warnOfGap(what + " may lack what has arrived since "
                        + Instant.ofEpochMilli(record.arrivalMillis()) + ", which the Flink job has not committed"));
    }

    /** The same for a selector, if it may match what the job derives from log records. */
    public void warnIfDerivedLag(List<LabelMatcher> selector, Duration patience, QueryContext context) {
        if (read(() -> derived.floor(context.tenant(), LabelMatcher.listedMetrics(selector))) > Long.MIN_VALUE) {
            warnIfLate(PendingRecords.Entry::hasLogs, "derived metrics", patience, context);
        }
    }

    public List<Family> pendingFamilies(String tenant) {
        return read(() -> pending.families(tenant));
    }

    public List<Directory.SeriesExemplar> pendingExemplars(String tenant) {
        return read(() -> pending.exemplars(tenant));
    }

    private void write(Runnable change) {
        lock.writeLock().lock();
        try {
            change.run();
        } finally {
            lock.writeLock().unlock();
        }
    }

    private <T> T read(Supplier<T> look) {
        lock.readLock().lock();
        try {
            return look.get();
        } finally {
            lock.readLock().unlock();
        }
    }
}
