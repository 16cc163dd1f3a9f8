package io.tarn.agent.settings;

import com.google.re2j.Pattern;
import io.tarn.config.Section;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * A table {@code [[check]]}.
 *
 * @param divisor a metric whose series of the same labels divides the value
 * @param isRate whether a value is the rise per second since the sample before
 */
public record CheckSettings(
        String name,
        String metric,
        Map<String, Pattern> match,
        Optional<String> divisor,
        boolean isRate,
        OptionalDouble above,
        OptionalDouble below,
        Duration patience,
        Labels labels) {

    static CheckSettings read(Section section) {
        Map<String, Pattern> match = new TreeMap<>();
        section.section("match")
                .passThrough()
                .forEach((label, regex) -> match.put(label, Values.regex(section, "match", regex)));
        CheckSettings check = new CheckSettings(
                Values.requiredName(section, "name"),
                Values.requiredName(section, "metric"),
                match,
                Values.name(section, "divide_by"),
                section.bool("rate", false),
                section.decimal("above"),
                section.decimal("below"),
                section.duration("for", Duration.ZERO, Duration.ZERO, Duration.ofDays(30)),
                Values.labels(section, "labels"));
        if (check.name.startsWith("agent.")) {
            throw section.error("name", "cannot begin with \"agent.\", as the agent's own alerts do");
        }
        if (check.above.isEmpty() && check.below.isEmpty()) {
            throw section.error("above", "or below must be given");
        }
        return check;
    }

    public boolean selects(Labels series) {
        return match.entrySet().stream().allMatch(entry -> entry.getValue().matches(series.get(entry.getKey())));
    }

    public boolean isBreachedBy(double value) {
        return value > above.orElse(Double.NaN) || value < below.orElse(Double.NaN);
    }
}
