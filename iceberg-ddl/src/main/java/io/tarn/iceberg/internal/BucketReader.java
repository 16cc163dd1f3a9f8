package io.tarn.iceberg.internal;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Options.OpenFileOptions;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;
import org.apache.iceberg.hadoop.HadoopFileIO;
import org.apache.iceberg.io.FileIO;

/** Reads a range of a file in one request. Iceberg's own streams first ask for the file's length, and then for all the rest of it. */
public final class BucketReader {
    private final FileIO files;

    BucketReader(FileIO files) {
        this.files = files;
    }

    /**
     * Fills the array with the bytes from an offset on.
     *
     * @throws java.io.FileNotFoundException if the file is gone
     * @throws java.io.EOFException if it is shorter than its manifest says
     * @throws java.nio.file.AccessDeniedException if these credentials may not read it
     */
    public void read(TableFile file, long offset, byte[] out) throws IOException {
        Path path = new Path(file.location());
        try (FSDataInputStream in = FutureIO.awaitFuture(path.getFileSystem(((HadoopFileIO) files).getConf())
                .openFile(path)
                .optLong(OpenFileOptions.FS_OPTION_OPENFILE_LENGTH, file.bytes())
                .opt(
                        OpenFileOptions.FS_OPTION_OPENFILE_READ_POLICY,
                        OpenFileOptions.FS_OPTION_OPENFILE_READ_POLICY_RANDOM)
                .build())) {
            in.readFully(offset, out);
        }
    }
}
