package io.tarn.flink.compact;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.table.data.RowData;

/** Takes a table's rows in any order, and gives them sorted and without repeats, in bounded memory. */
interface Sorter extends Closeable {
    /** The row may change afterwards. */
    void add(RowData row) throws IOException;

    void drain(Consumer<RowData> out) throws IOException;
}
