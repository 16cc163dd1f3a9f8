package io.tarn.lakefiles.internal.read;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import io.airlift.compress.MalformedInputException;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;

/** Decompresses a page in one call, where Parquet's own codecs set up a Hadoop stream for each. */
final class Codecs {
    private Codecs() {}

    /** Fills exactly {@code plainLength} bytes at the start of {@code out}. */
    static void decompress(CompressionCodec codec, byte[] in, int at, int length, byte[] out, int plainLength) {
        long found;
        try {
            found = switch (codec) {
                case ZSTD -> Zstd.decompressByteArray(out, 0, plainLength, in, at, length);
                case SNAPPY -> new SnappyDecompressor().decompress(in, at, length, out, 0, plainLength);
                case LZ4_RAW -> new Lz4Decompressor().decompress(in, at, length, out, 0, plainLength);
                case GZIP -> gunzip(in, at, length, out, plainLength);
                default -> throw new UnsupportedFileException("the compression " + codec);
            };
        } catch (IOException | ZstdException | MalformedInputException | IllegalArgumentException e) {
            throw new CorruptFileException("a page cannot be decompressed: " + e.getMessage(), e);
        }
        CorruptFileException.check(found == plainLength, "a page has another length than its header says");
    }

    private static int gunzip(byte[] in, int at, int length, byte[] out, int plainLength) throws IOException {
        try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(in, at, length), 1 << 16)) {
            int found = plain.readNBytes(out, 0, plainLength);
            // Reading the end verifies gzip's own checksum.
            return plain.read() < 0 ? found : -1;
        }
    }
}
