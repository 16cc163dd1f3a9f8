package io.tarn.wire.frame;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Undoes compression and packing, never taking more memory than the bytes that really come out. */
final class Payloads {
    /** The 128 MiB window of zstd's highest level. Only the part that output passes through is ever touched. */
    private static final int MAX_WINDOW_LOG = 27;

    private static final int WORD = 8;

    private Payloads() {}

    static ByteBuffer decompress(byte[] frame, int offset, Limits limits) throws InvalidBatchException {
        InputStream compressed = new ByteArrayInputStream(frame, offset, frame.length - offset);
        try (ZstdInputStreamNoFinalizer in = new ZstdInputStreamNoFinalizer(compressed, RecyclingBufferPool.INSTANCE)) {
            byte[] bytes = in.setLongMax(MAX_WINDOW_LOG).readNBytes(limits.decompressedBytes() + 1);
            Limit.DECOMPRESSED_BYTES.check(bytes.length, limits);
            return ByteBuffer.wrap(bytes);
        } catch (IOException e) {
            throw InvalidBatchException.malformed("the payload is not valid zstd: " + e.getMessage());
        }
    }

    /** The library's unpacker allocates what the segment table claims; this one measures first. */
    static ByteBuffer unpack(ByteBuffer packed, Limits limits) throws InvalidBatchException {
        try {
            long size = expand(packed.duplicate(), null);
            Limit.DECOMPRESSED_BYTES.check(size, limits);
            byte[] message = new byte[(int) size];
            expand(packed, message);
            return ByteBuffer.wrap(message);
        } catch (BufferUnderflowException e) {
            throw InvalidBatchException.malformed("the packed payload ends in the middle of a word");
        }
    }

    /** A tag says which bytes of a word follow. After 0x00 comes a count of zero words, after 0xFF of plain ones. */
    private static long expand(ByteBuffer in, byte @Nullable [] out) {
        long size = 0;
        while (in.hasRemaining()) {
            int tag = Byte.toUnsignedInt(in.get());
            for (int bit = 0; bit < WORD; bit++) {
                copy((tag >> bit & 1) == 0 ? 0 : in.get(), out, size++);
            }
            if (tag == 0) {
                size += (long) WORD * Byte.toUnsignedInt(in.get());
            } else if (tag == 0xFF) {
                for (int left = WORD * Byte.toUnsignedInt(in.get()); left > 0; left--) {
                    copy(in.get(), out, size++);
                }
            }
        }
        return size;
    }

    private static void copy(byte value, byte @Nullable [] out, long index) {
        if (out != null) {
            out[(int) index] = value;
        }
    }
}
