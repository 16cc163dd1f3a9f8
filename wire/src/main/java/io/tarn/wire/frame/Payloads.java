package io.tarn.wire.frame;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.Zstd;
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

/** Undoes compression and packing, taking at most a mebibyte more memory than the bytes that really come out. */
final class Payloads {
    /** The 128 MiB window of zstd's highest level. Only the part that output passes through is ever touched. */
    private static final int MAX_WINDOW_LOG = 27;

    private static final int WORD = 8;

    /** A stated size up to this is taken on trust, which saves copying. */
    private static final int TRUSTED_BYTES = 1 << 20;

    private Payloads() {}

    static ByteBuffer decompress(byte[] frame, int offset, Limits limits) throws InvalidBatchException {
        InputStream compressed = new ByteArrayInputStream(frame, offset, frame.length - offset);
        try (ZstdInputStreamNoFinalizer in = new ZstdInputStreamNoFinalizer(compressed, RecyclingBufferPool.INSTANCE)) {
            in.setLongMax(MAX_WINDOW_LOG);
            long stated = offset == frame.length ? 0 : Zstd.getFrameContentSize(frame, offset, frame.length - offset);
            byte[] bytes = new byte
                    [stated < 0 || stated > Math.min(TRUSTED_BYTES, limits.decompressedBytes()) ? 0 : (int) stated];
            int length = in.readNBytes(bytes, 0, bytes.length);
            byte[] rest = in.readNBytes(limits.decompressedBytes() + 1 - length);
            Limit.DECOMPRESSED_BYTES.check((long) length + rest.length, limits);
            if (length == 0 || rest.length == 0) {
                return length == 0 ? ByteBuffer.wrap(rest) : ByteBuffer.wrap(bytes, 0, length);
            }
            return ByteBuffer.allocate(length + rest.length)
                    .put(bytes, 0, length)
                    .put(rest)
                    .flip();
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
