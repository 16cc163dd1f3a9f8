package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.table.Cells;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.FileBytes;
import java.util.List;

/** A cursor over a row group's runs of live rows with one tenant and series id. The next run may be of the same series. */
final class KeyRuns {
    private final Group group;
    private final Cells tenants;
    private final Cells highs;
    private final Cells lows;
    private int nextDeleted = -1;
    private int start;
    private int end;

    /** The bytes hold the chunks of {@link #chunksOf}. */
    KeyRuns(Group group, FileBytes bytes) {
        List<ColumnChunk> chunks = chunksOf(group);
        this.group = group;
        tenants = new Cells(chunks.get(0), bytes);
        highs = new Cells(chunks.get(1), bytes);
        lows = new Cells(chunks.get(2), bytes);
    }

    static List<ColumnChunk> chunksOf(Group group) {
        return List.of(
                group.chunk("tenant", Column.Kind.TEXT),
                group.chunk("series_hi", Column.Kind.LONG),
                group.chunk("series_lo", Column.Kind.LONG));
    }

    boolean next() {
        for (start = end; start < group.size(); start++) {
            nextDeleted = nextDeleted < start ? group.nextDeleted(start) : nextDeleted;
            if (nextDeleted > start) {
                end = Math.min(
                        Math.min(nextDeleted, tenants.runEnd(start)),
                        Math.min(highs.runEnd(start), lows.runEnd(start)));
                return true;
            }
        }
        return false;
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    String tenant() {
        return tenants.text(start);
    }

    long high() {
        return highs.number(start);
    }

    long low() {
        return lows.number(start);
    }
}
