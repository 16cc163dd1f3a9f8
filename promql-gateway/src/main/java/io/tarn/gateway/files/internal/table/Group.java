package io.tarn.gateway.files.internal.table;

import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.lakefiles.internal.read.ByteRange;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.ColumnReader;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.lakefiles.internal.read.PageIndex;
import io.tarn.lakefiles.internal.read.RowGroup;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** One row group of a data file. Its rows are counted from 0. */
public record Group(DataFile file, RowGroup rows) {
    /** What one piece of a read may fetch at once. Tarn's own row groups take a thirtieth of it. */
    public static final long MAX_FETCH_BYTES = 128 << 20;

    /** Names a group's live rows in a cache. */
    public record Id(String location, int index, List<String> deletes) {}

    public Id id() {
        return new Id(file.location(), rows.index(), file.deletes());
    }

    public int size() {
        return rows.rows();
    }

    public ColumnChunk chunk(String name, Column.Kind kind) {
        return rows.chunk(file.required(name, kind));
    }

    /** The first deleted row from this one on, or {@link #size}. */
    public int nextDeleted(int row) {
        long found = file.deleted().isEmpty() ? -1 : file.deleted().nextValue(Math.toIntExact(rows.firstRow() + row));
        return found < 0 ? size() : (int) Math.min(size(), found - rows.firstRow());
    }

    public static Blocks blocksOf(List<ColumnChunk> chunks) {
        Blocks blocks = new Blocks();
        chunks.forEach(chunk -> blocks.add(chunk.range()));
        return blocks;
    }

    public static long bytesOf(List<ColumnChunk> chunks) {
        return chunks.stream()
                .map(ColumnChunk::range)
                .mapToLong(ByteRange::length)
                .sum();
    }

    /** For a chunk that was fetched whole. */
    public static ColumnReader reader(ColumnChunk chunk, FileBytes bytes) {
        return new ColumnReader(PageIndex.none(chunk), bytes);
    }

    public CompletableFuture<FileBytes> fetch(Blocks blocks) {
        if (blocks.bytes() > MAX_FETCH_BYTES) {
            throw new ReadRefusedException("the file " + file.location() + " has a row group of more than "
                    + (MAX_FETCH_BYTES >> 20) + " MiB");
        }
        return file.fetch(blocks);
    }

    /** Fetches blocks, and then works on them on a decoder's thread. */
    public <T> CompletableFuture<T> decode(Blocks blocks, Function<FileBytes, T> work) {
        return fetch(blocks)
                .thenApplyAsync(
                        bytes -> file.decoding(() -> work.apply(bytes)),
                        file.store().decoders());
    }
}
