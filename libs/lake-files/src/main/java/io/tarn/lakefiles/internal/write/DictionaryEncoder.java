package io.tarn.lakefiles.internal.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** Text, whole numbers and times that repeat. A value that is the same object as the one before costs next to nothing. */
final class DictionaryEncoder extends ColumnEncoder {
    private static final int MAX_BYTES = 1 << 20;

    private final ColumnType type;
    private final ValueClasses classes;
    private final Map<Object, Integer> ids = new HashMap<>();
    private final List<Object> entries = new ArrayList<>();
    private final ByteArrayOutputStream dictionary = new ByteArrayOutputStream();
    private final BitSet inPage = new BitSet();
    private final Runs runs = new Runs();
    private @Nullable Object previous;
    private int previousId;

    DictionaryEncoder(ColumnDescriptor column, ColumnType type, ValueClasses classes) {
        super(column);
        this.type = type;
        this.classes = classes;
    }

    @Override
    void addValue(Object value) {
        if (!Objects.equals(value, previous)) {
            previous = value;
            previousId = ids.computeIfAbsent(value, this::enter);
            inPage.set(previousId);
        }
        runs.add(previousId);
    }

    private int enter(Object value) {
        ByteBuffer number = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        byte[] text = {};
        if (type == ColumnType.TEXT) {
            text = classes.utf8(value);
            number.putInt(text.length);
        } else if (value instanceof Integer whole) {
            number.putInt(whole);
        } else {
            number.putLong(asLong(value));
        }
        dictionary.write(number.array(), 0, number.position());
        dictionary.writeBytes(text);
        entries.add(value);
        return entries.size() - 1;
    }

    private long asLong(Object value) {
        return type == ColumnType.TIME ? classes.micros(value) : (Long) value;
    }

    @Override
    Body takeValues(Statistics<?> statistics) throws IOException {
        inPage.stream().mapToObj(entries::get).forEach(value -> {
            if (type == ColumnType.TEXT) {
                statistics.updateStats(Binary.fromConstantByteArray(classes.utf8(value)));
            } else if (value instanceof Integer whole) {
                statistics.updateStats((int) whole);
            } else {
                statistics.updateStats(asLong(value));
            }
        });
        boolean onlyNulls = inPage.isEmpty();
        inPage.clear();
        previous = null;
        if (onlyNulls && entries.isEmpty()) {
            return Body.of(Encoding.PLAIN, new byte[0]);
        }
        int bitWidth = Math.max(1, BytesUtils.getWidthFromMaxInt(entries.size() - 1));
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        page.write(bitWidth);
        page.writeBytes(runs.take(bitWidth));
        return Body.of(Encoding.RLE_DICTIONARY, page.toByteArray());
    }

    @Override
    boolean isFull() {
        return dictionary.size() >= MAX_BYTES;
    }

    @Override
    Optional<DictionaryPage> takeDictionary() {
        Body body = Body.of(Encoding.PLAIN, dictionary.toByteArray());
        int size = entries.size();
        ids.clear();
        entries.clear();
        dictionary.reset();
        return size == 0
                ? Optional.empty()
                : Optional.of(new DictionaryPage(body.compressed(), body.plainBytes(), size, Encoding.PLAIN));
    }
}
