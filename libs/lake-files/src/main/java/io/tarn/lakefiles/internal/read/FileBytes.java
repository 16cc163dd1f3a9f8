package io.tarn.lakefiles.internal.read;

/** Some ranges of a file, in memory. */
public interface FileBytes {
    /** The bytes must be among those that were fetched. */
    void copy(long offset, byte[] out, int at, int length);

    default byte[] toArray(ByteRange range) {
        byte[] bytes = new byte[Math.toIntExact(range.length())];
        copy(range.start(), bytes, 0, bytes.length);
        return bytes;
    }

    /** One range, which begins at {@code start} in its file. */
    static FileBytes of(byte[] bytes, long start) {
        return (offset, out, at, length) -> System.arraycopy(bytes, Math.toIntExact(offset - start), out, at, length);
    }
}
