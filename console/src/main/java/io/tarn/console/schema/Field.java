package io.tarn.console.schema;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.tarn.console.formula.Formula;
import io.tarn.console.formula.Type;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A value that a block shows.
 *
 * @param value a column, or in a strip of figures the text of {@code figure}
 * @param tones by the value's text
 * @param bar whether a share from 0 to 1 is also drawn
 */
public record Field(
        String title,
        String dataset,
        String value,
        @JsonIgnore @Nullable Formula figure,
        Type type,
        Unit unit,
        Thresholds thresholds,
        Map<String, Tone> tones,
        boolean bar,
        @Nullable Link link,
        List<String> inModes) {

    public enum Tone {
        GOOD,
        WARN,
        CRITICAL,
        MUTED
    }
}
