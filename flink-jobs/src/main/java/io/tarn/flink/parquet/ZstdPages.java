package io.tarn.flink.parquet;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.iceberg.shaded.org.apache.parquet.bytes.BytesInput;
import org.apache.iceberg.shaded.org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Decompresses a page in one call, where Parquet's own codec sets up a Hadoop stream for each. */
final class ZstdPages implements CompressionCodecFactory, CompressionCodecFactory.BytesInputDecompressor {
    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("it only reads");
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return this;
    }

    @Override
    public BytesInput decompress(BytesInput compressed, int plainBytes) throws IOException {
        return plainBytes == 0
                ? BytesInput.empty()
                : BytesInput.from(
                        Zstd.decompress(compressed.toInputStream().readNBytes((int) compressed.size()), plainBytes));
    }

    @Override
    public void decompress(ByteBuffer in, int compressedBytes, ByteBuffer out, int plainBytes) {
        throw new UnsupportedOperationException("pages are read into the heap");
    }

    @Override
    public void release() {}
}
