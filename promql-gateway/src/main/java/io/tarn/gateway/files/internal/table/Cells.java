package io.tarn.gateway.files.internal.table;

import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.ColumnReader;
import io.tarn.lakefiles.internal.read.CorruptFileException;
import io.tarn.lakefiles.internal.read.FileBytes;

/** The values of a column without nulls, by rising row. It decodes a run of equal values once, and skips what is not asked for. */
public final class Cells {
    private final ColumnReader reader;
    private final ColumnChunk chunk;
    private int runEnd;

    /** The bytes hold the whole chunk. */
    public Cells(ColumnChunk chunk, FileBytes bytes) {
        this.reader = Group.reader(chunk, bytes);
        this.chunk = chunk;
    }

    /** A row before which all from this one on are equal. */
    public int runEnd(int row) {
        if (row >= runEnd) {
            reader.seek(row);
            runEnd = row + reader.nextRun(chunk.rows() - row);
            if (reader.isNull()) {
                throw new CorruptFileException("the column " + chunk.column().name() + " has a null");
            }
        }
        return runEnd;
    }

    public long number(int row) {
        runEnd(row);
        return reader.number();
    }

    public String text(int row) {
        runEnd(row);
        return (String) reader.text();
    }
}
