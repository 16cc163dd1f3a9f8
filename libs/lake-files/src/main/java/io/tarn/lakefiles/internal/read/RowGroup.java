package io.tarn.lakefiles.internal.read;

import java.util.List;

/**
 * One row group of a file.
 *
 * @param index among the file's row groups
 * @param firstRow the position of its first row in the file
 */
public record RowGroup(int index, long firstRow, int rows, List<ColumnChunk> chunks) {
    public ColumnChunk chunk(Column column) {
        return chunks.get(column.position());
    }
}
