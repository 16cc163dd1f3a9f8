package io.tarn.lakefiles.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a column of maps from text to text, row by row from the start of its row group. For one thread. */
public final class MapReader {
    private final Leaf keys;
    private final Leaf values;

    /** The bytes must hold both chunks whole. */
    public MapReader(ColumnChunk keys, ColumnChunk values, FileBytes bytes) {
        this.keys = new Leaf(keys, bytes);
        this.values = new Leaf(values, bytes);
    }

    /** Replaces the list's content with the next row's keys and values, in turn. An entry whose value is null is left out. */
    public void next(List<String> out) {
        out.clear();
        do {
            String key = keys.next();
            String value = values.next();
            if (key != null && value != null) {
                out.add(key);
                out.add(value);
            }
            CorruptFileException.check(keys.continuesRow == values.continuesRow, "a map has other keys than values");
        } while (keys.continuesRow);
    }

    private static final class Leaf {
        private final ColumnChunk chunk;
        private final Pages pages;
        private long nextOffset;
        private long leftInChunk;
        private int leftInPage;
        private @Nullable RunReader repetitions;
        private @Nullable RunReader definitions;
        private @Nullable Numbers texts;

        /** Whether the next entry belongs to the same row as the last. */
        private boolean continuesRow;

        Leaf(ColumnChunk chunk, FileBytes bytes) {
            if (chunk.column().kind() != Column.Kind.TEXT || chunk.column().maxRepetition() != 1) {
                throw new UnsupportedFileException("a map that is not from text to text");
            }
            this.chunk = chunk;
            pages = new Pages(chunk, bytes, utf8 -> new String(utf8, UTF_8));
            nextOffset = chunk.range().start();
            leftInChunk = chunk.values();
            lookAhead();
        }

        @Nullable
        String next() {
            CorruptFileException.check(leftInChunk-- > 0, "a column of maps ends before its rows do");
            leftInPage--;
            requireNonNull(definitions).nextRun(1);
            String text = null;
            if (definitions.value() == chunk.column().maxDefinition()) {
                requireNonNull(texts).nextRun(1);
                text = (String) pages.text(texts.value());
            }
            lookAhead();
            return text;
        }

        private void lookAhead() {
            continuesRow = false;
            if (leftInChunk > 0) {
                while (leftInPage == 0) {
                    openPage();
                }
                requireNonNull(repetitions).nextRun(1);
                continuesRow = repetitions.value() > 0;
            }
        }

        private void openPage() {
            Pages.Header header =
                    pages.header(new ByteRange(nextOffset, chunk.range().end()));
            nextOffset = header.body().end();
            leftInPage = header.count();
            if (leftInPage == 0) {
                return;
            }
            Pages.Data page = pages.open(header);
            int highest = chunk.column().maxDefinition();
            RunReader counter = RunReader.upTo(page.definitions().copy(), highest);
            int present = 0;
            for (int done = 0; done < leftInPage; ) {
                int length = counter.nextRun(leftInPage - done);
                present += counter.value() == highest ? length : 0;
                done += length;
            }
            repetitions = RunReader.upTo(page.repetitions(), 1);
            definitions = RunReader.upTo(page.definitions(), highest);
            texts = pages.values(page, present);
        }
    }
}
