package io.tarn.flink.files;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.Schema;
import org.apache.iceberg.io.CloseableIterator;
import org.jspecify.annotations.Nullable;

/** Reads sorted files of samples or buckets as one, by series and time. The columns begin with the {@link SeriesKey} and the time. */
public final class SeriesMerge implements Closeable {
    public static final int TIME = 4;

    private final List<Cursor> all = new ArrayList<>();
    private final PriorityQueue<Cursor> ofLaterSeries = new PriorityQueue<>(Comparator.comparing(cursor -> cursor.key));
    private final PriorityQueue<Cursor> ofThisSeries =
            new PriorityQueue<>(Comparator.comparingLong(cursor -> cursor.millis));
    private final long firstMillis;
    private final long lastMillis;
    private @Nullable Cursor head;
    private @Nullable SeriesKey series;

    /** Gives only the rows from one time to the other, both included. */
    public SeriesMerge(TableVersion table, List<StoredFile> files, Schema columns, long firstMillis, long lastMillis)
            throws IOException {
        this.firstMillis = firstMillis;
        this.lastMillis = lastMillis;
        try {
            for (StoredFile file : files) {
                CloseableIterator<RowData> rows = table.read(file, columns);
                if (rows.hasNext()) {
                    Cursor cursor = new Cursor(file, rows);
                    all.add(cursor);
                    if (cursor.isInRange() || cursor.advance()) {
                        ofLaterSeries.add(cursor);
                    }
                } else {
                    rows.close();
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        chooseHead();
    }

    public boolean hasRow() {
        return head != null;
    }

    /** The same object for all rows of a series. */
    public SeriesKey series() {
        return requireNonNull(series);
    }

    public long millis() {
        return requireNonNull(head).millis;
    }

    /** Valid until {@link #advance}. */
    public RowData row() {
        return requireNonNull(head).row;
    }

    public StoredFile file() {
        return requireNonNull(head).file;
    }

    /** Whether there is a row, of this series and no later than this time. */
    public boolean isAt(SeriesKey wanted, long untilMillis) {
        return head != null && head.millis <= untilMillis && wanted.equals(series);
    }

    /** Passes over the rows before this series and time. */
    public void skipTo(SeriesKey wanted, long millis) {
        while (hasRow() && !wanted.equals(series) && series().compareTo(wanted) < 0) {
            skipSeries();
        }
        while (isAt(wanted, millis - 1)) {
            advance();
        }
    }

    public void skipSeries() {
        SeriesKey skipped = series();
        while (isAt(skipped, Long.MAX_VALUE)) {
            advance();
        }
    }

    public void advance() {
        Cursor cursor = requireNonNull(head);
        if (cursor.advance()) {
            if (!cursor.key.equals(series)) {
                ofLaterSeries.add(cursor);
            } else if (ofThisSeries.isEmpty() || cursor.millis <= ofThisSeries.element().millis) {
                return;
            } else {
                ofThisSeries.add(cursor);
            }
        }
        chooseHead();
    }

    private void chooseHead() {
        if (ofThisSeries.isEmpty() && !ofLaterSeries.isEmpty()) {
            SeriesKey next = ofLaterSeries.element().key;
            while (!ofLaterSeries.isEmpty() && ofLaterSeries.element().key.equals(next)) {
                Cursor cursor = ofLaterSeries.remove();
                cursor.key = next;
                ofThisSeries.add(cursor);
            }
            series = next;
        }
        head = ofThisSeries.poll();
    }

    @Override
    public void close() throws IOException {
        for (Cursor cursor : all) {
            cursor.rows.close();
        }
    }

    private final class Cursor {
        private final StoredFile file;
        private final CloseableIterator<RowData> rows;
        private RowData row;
        private SeriesKey key;
        private long millis;

        Cursor(StoredFile file, CloseableIterator<RowData> rows) {
            this.file = file;
            this.rows = rows;
            row = rows.next();
            key = SeriesKey.of(row);
            millis = RowLayout.millis(row, TIME);
        }

        boolean isInRange() {
            return millis >= firstMillis && millis <= lastMillis;
        }

        boolean advance() {
            while (rows.hasNext()) {
                row = rows.next();
                SeriesKey nextKey = key.isOf(row) ? key : SeriesKey.of(row);
                long nextMillis = RowLayout.millis(row, TIME);
                if (nextKey.equals(key) ? nextMillis < millis : nextKey.compareTo(key) < 0) {
                    throw new IllegalStateException(
                            file.task().file().location() + " claims the table's sort order, and is not in it");
                }
                key = nextKey;
                millis = nextMillis;
                if (isInRange()) {
                    return true;
                }
            }
            try {
                all.remove(this);
                rows.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return false;
        }
    }
}
