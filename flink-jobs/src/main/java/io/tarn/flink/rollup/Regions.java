package io.tarn.flink.rollup;

import io.tarn.config.Tier;
import io.tarn.flink.files.SeriesKey;
import io.tarn.flink.files.SeriesMerge;
import io.tarn.flink.files.StoredFile;
import io.tarn.iceberg.tables.Partitioning;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.iceberg.Schema;
import org.jspecify.annotations.Nullable;

/** Finds the buckets that a run must build, day by day. That bounds the files that are open at once. */
final class Regions {
    /** Past this many late series in a day, or in all, reading every series is as good. */
    private static final int MAX_SERIES = 2000;

    private static final int MAX_SERIES_IN_ALL = 500_000;

    private final Source source;
    private final Tier tier;
    private final List<StoredFile> files;
    private int listedSeries;

    /** The files are the source's sorted ones. */
    Regions(Source source, List<StoredFile> files, Tier tier) {
        this.source = source;
        this.files = files;
        this.tier = tier;
    }

    /** The buckets between two edges, where the source has anything. */
    List<Region> ended(long fromMillis, long untilMillis) {
        Set<Integer> days = new TreeSet<>();
        for (StoredFile file : files) {
            long first = Math.max(fromMillis, file.times().firstMillis() - source.shift());
            long last = Math.min(untilMillis - 1, file.times().lastMillis() - source.shift());
            if (first <= last) {
                IntStream.rangeClosed(Partitioning.DAY.of(first), Partitioning.DAY.of(last))
                        .forEach(days::add);
            }
        }
        return days.stream()
                .map(day -> new Region(
                        Math.max(fromMillis, Partitioning.DAY.startMillis(day)),
                        Math.min(untilMillis, Partitioning.DAY.endMillis(day)),
                        Optional.empty()))
                .toList();
    }

    /** The sealed buckets that files after a sequence number have rows for. */
    List<Region> dirty(long afterSequenceNumber, long sealedUntil) throws IOException {
        Map<Integer, Late> byDay = new TreeMap<>();
        Schema columns = new Schema(source.table().table().schema().columns().subList(0, SeriesMerge.TIME + 1));
        for (StoredFile file : files) {
            if (file.sequenceNumber() > afterSequenceNumber
                    && file.times().firstMillis() - source.shift() < sealedUntil) {
                try (SeriesMerge rows = new SeriesMerge(
                        source.table(), List.of(file), columns, Long.MIN_VALUE, sealedUntil + source.shift() - 1)) {
                    for (; rows.hasRow(); rows.advance()) {
                        long start = tier.floor(rows.millis() - source.shift());
                        byDay.computeIfAbsent(Partitioning.DAY.of(start), day -> new Late())
                                .add(rows.series(), start);
                    }
                }
            }
        }
        return byDay.values().stream().map(Late::toRegion).toList();
    }

    private final class Late {
        private final LongSummaryStatistics starts = new LongSummaryStatistics();
        private @Nullable Set<SeriesKey> series = new HashSet<>();
        private @Nullable SeriesKey previous;

        void add(SeriesKey key, long start) {
            starts.accept(start);
            if (series != null
                    && !key.equals(previous)
                    && series.add(key)
                    && (++listedSeries > MAX_SERIES_IN_ALL || series.size() > MAX_SERIES)) {
                listedSeries -= series.size();
                series = null;
            }
            previous = key;
        }

        Region toRegion() {
            return new Region(starts.getMin(), starts.getMax() + tier.millis(), Optional.ofNullable(series));
        }
    }
}
