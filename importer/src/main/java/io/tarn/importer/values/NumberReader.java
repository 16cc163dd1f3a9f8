package io.tarn.importer.values;

import static io.tarn.wire.InvalidBatchException.quote;

import io.tarn.formats.exposition.Numbers;
import java.text.ParseException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads the values of one table. */
public final class NumberReader {
    private final Convention<DecimalMark> marks;
    private final boolean commaSeparated;

    /** Between commas, 1.234 has a decimal point unless something has said otherwise. */
    public NumberReader(Convention<DecimalMark> marks, boolean commaSeparated) {
        this.marks = marks;
        this.commaSeparated = commaSeparated;
    }

    /** Empty if it has to wait for later lines. */
    public Optional<Double> read(String cell, long line) throws ParseException {
        String text = Cells.plain(cell);
        OptionalDouble plain = Numbers.value(text);
        if (plain.isPresent() && (text.indexOf('.') < 0 || marks.isOnly(DecimalMark.POINT))) {
            return Optional.of(plain.getAsDouble());
        }
        Map<DecimalMark, Double> readings = new EnumMap<>(DecimalMark.class);
        for (DecimalMark mark : DecimalMark.values()) {
            mark.read(text).ifPresent(value -> readings.put(mark, value));
        }
        if (readings.isEmpty()) {
            throw new ParseException("the value " + quote(cell) + " is not a number", 0);
        }
        if (commaSeparated && plain.isPresent() && !marks.isOnly(DecimalMark.COMMA)) {
            readings.remove(DecimalMark.COMMA);
        }
        return marks.resolve(cell, line, readings);
    }
}
