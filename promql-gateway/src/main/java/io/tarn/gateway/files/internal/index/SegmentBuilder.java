package io.tarn.gateway.files.internal.index;

import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.files.internal.table.Cells;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.gateway.files.internal.table.SeriesIds;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.roaringbitmap.RoaringBitmap;

/** Builds one {@link Segment}, and estimates the memory that it takes. */
final class SegmentBuilder {
    private static final int BYTES_PER_SERIES = 90;

    /** Two references, and a place in two bitmaps. */
    private static final int BYTES_PER_LABEL = 14;

    /** A bitmap, and its entry in a map. */
    private static final int BYTES_PER_BITMAP = 220;

    private static final int BYTES_PER_TEXT = 48;

    private final SeriesIds ids = new SeriesIds();
    private final List<IndexedSeries> series = new ArrayList<>();
    private final NavigableMap<Integer, RoaringBitmap> byDay = new TreeMap<>();
    private final Map<String, Postings> byLabel = new HashMap<>();
    private final Map<String, String> texts = new HashMap<>();
    private long bytes;

    private SegmentBuilder() {}

    static List<ColumnChunk> chunksOf(Group group) {
        List<ColumnChunk> chunks = new ArrayList<>(List.of(
                group.chunk("tenant", Column.Kind.TEXT),
                group.chunk("metric", Column.Kind.TEXT),
                group.chunk("series_hi", Column.Kind.LONG),
                group.chunk("series_lo", Column.Kind.LONG),
                group.chunk("day", Column.Kind.INT)));
        chunks.addAll(LabelMaps.chunksOf(group));
        return chunks;
    }

    /** The bytes hold the chunks of {@link #chunksOf}. */
    static Segment build(Group group, FileBytes bytes, String tenant, long maxBytes) {
        List<ColumnChunk> chunks = chunksOf(group);
        Cells tenants = new Cells(chunks.get(0), bytes);
        Cells metrics = new Cells(chunks.get(1), bytes);
        Cells highs = new Cells(chunks.get(2), bytes);
        Cells lows = new Cells(chunks.get(3), bytes);
        Cells days = new Cells(chunks.get(4), bytes);
        LabelMaps labels = new LabelMaps(group, bytes);
        SegmentBuilder built = new SegmentBuilder();
        for (int row = 0; row < group.size(); row++) {
            if (!tenants.text(row).equals(tenant) || group.nextDeleted(row) == row) {
                continue;
            }
            int number = built.ids.add(highs.number(row), lows.number(row));
            if (number == built.series.size()) {
                built.addSeries(metrics.text(row), labels.of(row));
            }
            built.byDay
                    .computeIfAbsent((int) days.number(row), day -> new RoaringBitmap())
                    .add(number);
            if (built.bytes > maxBytes) {
                throw new ReadRefusedException("the series in the file "
                        + group.file().location() + " do not fit the index (reader.index_bytes)");
            }
        }
        long dayBytes = 0;
        for (RoaringBitmap ofDay : built.byDay.values()) {
            ofDay.runOptimize();
            ofDay.trim();
            dayBytes += BYTES_PER_BITMAP + ofDay.getLongSizeInBytes();
        }
        return new Segment(List.copyOf(built.series), built.byDay, built.byLabel, built.bytes + dayBytes);
    }

    private void addSeries(String metric, Labels others) {
        int number = series.size();
        Labels labels = others.with(Labels.METRIC_NAME, metric).shared(this::share);
        series.add(new IndexedSeries(ids.high(number), ids.low(number), share(metric), labels));
        bytes += BYTES_PER_SERIES;
        for (int i = 0; i < labels.size(); i++) {
            Postings postings = byLabel.get(labels.name(i));
            if (postings == null) {
                postings = new Postings();
                byLabel.put(labels.name(i), postings);
                bytes += 2 * BYTES_PER_BITMAP;
            }
            int valuesBefore = postings.values();
            postings.add(labels.value(i), number);
            bytes += BYTES_PER_LABEL + (postings.values() > valuesBefore ? BYTES_PER_BITMAP : 0);
        }
    }

    private String share(String text) {
        String known = texts.putIfAbsent(text, text);
        bytes += known == null ? BYTES_PER_TEXT + 2L * text.length() : 0;
        return known == null ? text : known;
    }
}
