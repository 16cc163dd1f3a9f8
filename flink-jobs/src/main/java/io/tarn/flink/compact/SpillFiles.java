package io.tarn.flink.compact;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.core.memory.DataOutputViewStreamWrapper;

/** Compressed temporary files for what does not fit in memory. Closing it deletes them. */
final class SpillFiles implements Closeable {
    /** Each open file takes a window of this many bits. */
    private static final int WINDOW_LOG = 17;

    private final List<Path> files = new ArrayList<>();
    private final List<Closeable> open = new ArrayList<>();

    DataOutputViewStreamWrapper create() throws IOException {
        Path file = Files.createTempFile("tarn-sort", ".zst");
        files.add(file);
        return new DataOutputViewStreamWrapper(new BufferedOutputStream(
                new ZstdOutputStreamNoFinalizer(Files.newOutputStream(file), -1).setWindowLog(WINDOW_LOG)));
    }

    /** By the order in which they were created. */
    DataInputViewStreamWrapper open(int index) throws IOException {
        DataInputViewStreamWrapper in = new DataInputViewStreamWrapper(
                new BufferedInputStream(new ZstdInputStreamNoFinalizer(Files.newInputStream(files.get(index)))));
        open.add(in);
        return in;
    }

    @Override
    public void close() throws IOException {
        for (Closeable input : open) {
            input.close();
        }
        for (Path file : files) {
            Files.deleteIfExists(file);
        }
    }
}
