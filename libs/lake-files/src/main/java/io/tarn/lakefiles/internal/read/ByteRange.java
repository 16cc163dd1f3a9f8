package io.tarn.lakefiles.internal.read;

/** The bytes of a file from {@code start} up to, not including, {@code end}. */
public record ByteRange(long start, long end) {
    public long length() {
        return end - start;
    }

    boolean liesWithin(ByteRange outer) {
        return start >= outer.start && start <= end && end <= outer.end;
    }
}
