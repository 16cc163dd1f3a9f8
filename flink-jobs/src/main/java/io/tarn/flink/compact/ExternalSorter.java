package io.tarn.flink.compact;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import io.tarn.flink.files.RowLayout;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.core.memory.DataOutputViewStreamWrapper;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.binary.BinaryRowData;
import org.apache.flink.table.runtime.typeutils.BinaryRowDataSerializer;

/** Sorts any number of rows in bounded memory, with sorted runs in temporary files. */
final class ExternalSorter implements Closeable {
    private static final int OBJECT_BYTES_PER_ROW = 160;

    /** Each open run takes a window of this many bits. */
    private static final int WINDOW_LOG = 17;

    private record Run(Path file, int rows) {}

    private final Comparator<RowData> order;
    private final BinaryRowDataSerializer serializer;
    private final long maxBytes;
    private final List<BinaryRowData> buffer = new ArrayList<>();
    private final List<Run> runs = new ArrayList<>();
    private final List<Closeable> open = new ArrayList<>();
    private long bytes;

    ExternalSorter(RowLayout layout, long maxBytes) {
        this.order = layout.order();
        this.serializer = new BinaryRowDataSerializer(layout.type().getFieldCount());
        this.maxBytes = maxBytes;
    }

    void add(BinaryRowData row) throws IOException {
        buffer.add(row);
        bytes += row.getSizeInBytes() + OBJECT_BYTES_PER_ROW;
        if (bytes > maxBytes) {
            spill();
        }
    }

    private void spill() throws IOException {
        buffer.sort(order);
        Run run = new Run(Files.createTempFile("tarn-sort", ".zst"), buffer.size());
        runs.add(run);
        OutputStream compressed =
                new ZstdOutputStreamNoFinalizer(Files.newOutputStream(run.file), 1).setWindowLog(WINDOW_LOG);
        try (DataOutputViewStreamWrapper out = new DataOutputViewStreamWrapper(new BufferedOutputStream(compressed))) {
            for (BinaryRowData row : buffer) {
                serializer.serialize(row, out);
            }
        }
        buffer.clear();
        bytes = 0;
    }

    /** Hands over every row, in order. */
    void drain(Consumer<RowData> each) throws IOException {
        if (runs.isEmpty()) {
            buffer.sort(order);
            buffer.forEach(each);
            return;
        }
        if (!buffer.isEmpty()) {
            spill();
        }
        PriorityQueue<Cursor> cursors = new PriorityQueue<>(Comparator.comparing(cursor -> cursor.row, order));
        for (Run run : runs) {
            cursors.add(new Cursor(run));
        }
        for (Cursor least = cursors.poll(); least != null; least = cursors.poll()) {
            each.accept(least.row);
            if (least.advance()) {
                cursors.add(least);
            }
        }
    }

    @Override
    public void close() throws IOException {
        for (Closeable input : open) {
            input.close();
        }
        for (Run run : runs) {
            Files.deleteIfExists(run.file);
        }
    }

    private final class Cursor {
        private final DataInputViewStreamWrapper in;
        private BinaryRowData row;
        private int left;

        Cursor(Run run) throws IOException {
            in = new DataInputViewStreamWrapper(
                    new BufferedInputStream(new ZstdInputStreamNoFinalizer(Files.newInputStream(run.file))));
            open.add(in);
            row = serializer.deserialize(in);
            left = run.rows - 1;
        }

        boolean advance() throws IOException {
            if (left == 0) {
                return false;
            }
            left--;
            row = serializer.deserialize(in);
            return true;
        }
    }
}
