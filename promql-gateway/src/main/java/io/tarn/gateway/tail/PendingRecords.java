package io.tarn.gateway.tail;

import io.tarn.gateway.eval.Directory;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.wire.Batch;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Series;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The records that the tail has read and the job has not committed, numbered from 1. {@link TailData}'s lock guards it. */
final class PendingRecords {
    private static final int BYTES_PER_RECORD = 150;
    private static final int BYTES_PER_EXTRA = 300;

    /** One record. Its exemplars and descriptions are held only until it is committed. */
    record Entry(
            RecordPlace place,
            long arrivalMillis,
            boolean hasLogs,
            String tenant,
            Set<Family> families,
            List<Directory.SeriesExemplar> exemplars,
            long bytes) {
        static Entry of(RecordPlace place, long arrivalMillis, String tenant, Batch batch, List<FlatSeries> flat) {
            Set<Family> families = new HashSet<>();
            for (Series series : batch.series()) {
                Family.of(series).ifPresent(families::add);
            }
            List<Directory.SeriesExemplar> exemplars = new ArrayList<>();
            for (FlatSeries series : flat) {
                for (Exemplar exemplar : series.exemplars()) {
                    exemplars.add(new Directory.SeriesExemplar(series.labels(), exemplar));
                }
            }
            long bytes = BYTES_PER_RECORD
                    + families.stream()
                            .mapToLong(family -> BYTES_PER_EXTRA + family.help().length())
                            .sum()
                    + exemplars.stream()
                            .mapToLong(exemplar -> BYTES_PER_EXTRA
                                    + exemplar.exemplar().labels().characters())
                            .sum();
            return new Entry(place, arrivalMillis, !batch.logs().isEmpty(), tenant, families, exemplars, bytes);
        }
    }

    private final Deque<Entry> entries = new ArrayDeque<>();
    private long added;
    private long bytes;

    /** Returns its number. */
    long add(Entry entry) {
        entries.add(entry);
        bytes += entry.bytes;
        return ++added;
    }

    /** Records leave in the order in which they came, so one may wait behind that of another partition. */
    void markCommitted(Map<Integer, Long> watermarks) {
        while (!entries.isEmpty() && entries.getFirst().place.isBelow(watermarks)) {
            bytes -= entries.removeFirst().bytes;
        }
    }

    /** The number of the newest record. */
    long added() {
        return added;
    }

    /** The number up to which every record is committed. */
    long committed() {
        return added - entries.size();
    }

    long bytes() {
        return bytes;
    }

    /** The tenant's first record of some kind, if it arrived before this time. */
    Optional<Entry> firstBefore(long millis, String tenant, Predicate<Entry> kind) {
        return entries.stream()
                .takeWhile(entry -> entry.arrivalMillis < millis)
                .filter(entry -> entry.tenant.equals(tenant) && kind.test(entry))
                .findFirst();
    }

    List<Family> families(String tenant) {
        return ofTenant(tenant)
                .flatMap(entry -> entry.families.stream())
                .distinct()
                .toList();
    }

    List<Directory.SeriesExemplar> exemplars(String tenant) {
        return ofTenant(tenant).flatMap(entry -> entry.exemplars.stream()).toList();
    }

    private Stream<Entry> ofTenant(String tenant) {
        return entries.stream().filter(entry -> entry.tenant.equals(tenant));
    }
}
