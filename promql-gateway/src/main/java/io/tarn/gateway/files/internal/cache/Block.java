package io.tarn.gateway.files.internal.cache;

import io.tarn.iceberg.internal.TableFile;

/** The unit in which files are fetched and cached. A file's last block is shorter than the others. */
record Block(String location, long fileBytes, int index) implements SharedCache.Key<byte[]> {
    /** About a page of doubles. A bucket takes as long to begin an answer as to send several. */
    static final int BYTES = 256 << 10;

    static Block of(TableFile file, int index) {
        return new Block(file.location(), file.bytes(), index);
    }

    static int indexOf(long offset) {
        return Math.toIntExact(offset / BYTES);
    }

    long start() {
        return (long) index * BYTES;
    }

    int length() {
        return (int) Math.min(BYTES, fileBytes - start());
    }
}
