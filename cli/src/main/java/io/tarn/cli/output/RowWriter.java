package io.tarn.cli.output;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes rows of null, booleans, numbers, text, lists and maps. Closing it ends the output. */
public interface RowWriter extends Closeable {
    void write(List<? extends @Nullable Object> cells) throws IOException;
}
