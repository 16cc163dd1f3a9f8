package io.tarn.gateway.files.internal.index;

import io.tarn.gateway.files.internal.table.Group;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.CorruptFileException;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.lakefiles.internal.read.MapReader;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.List;

/** The column {@code labels} of a row group, by rising row. */
public final class LabelMaps {
    private final MapReader maps;
    private final List<String> pairs = new ArrayList<>();
    private int nextRow;

    public LabelMaps(Group group, FileBytes bytes) {
        List<ColumnChunk> chunks = chunksOf(group);
        maps = new MapReader(chunks.get(0), chunks.get(1), bytes);
    }

    public static List<ColumnChunk> chunksOf(Group group) {
        return List.of(group.chunk("labels.key", Column.Kind.TEXT), group.chunk("labels.value", Column.Kind.TEXT));
    }

    public Labels of(int row) {
        for (; nextRow <= row; nextRow++) {
            maps.next(pairs);
        }
        try {
            return Labels.of(pairs.toArray(String[]::new));
        } catch (IllegalArgumentException e) {
            throw new CorruptFileException("a map has a key twice", e);
        }
    }
}
