package io.tarn.agent.settings;

import com.google.re2j.Pattern;
import io.tarn.config.Section;
import io.tarn.formats.logs.LogFormat;
import io.tarn.wire.Labels;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Optional;

/**
 * A table {@code [[log]]}.
 *
 * @param glob absolute
 * @param recordStart found in the first line of each record
 */
public record LogSettings(
        Path glob,
        Optional<String> target,
        Labels labels,
        LogFormat format,
        ZoneId zone,
        Optional<Pattern> recordStart,
        Start start) {

    /** Where to begin in the files that are there when the agent first meets this glob. */
    public enum Start {
        BEGINNING,
        END
    }

    static LogSettings read(Section section) {
        Path glob = section.path("path")
                .orElseThrow(() -> section.error("path", "is missing"))
                .normalize();
        try {
            glob.forEach(name -> glob.getFileSystem().getPathMatcher("glob:" + name));
        } catch (java.util.regex.PatternSyntaxException e) {
            throw section.error("path", "is not a glob: " + e.getDescription());
        }
        return new LogSettings(
                glob,
                Values.name(section, "target"),
                Values.labels(section, "labels"),
                section.choice("format", LogFormat.AUTO),
                zone(section),
                Values.regex(section, "record_start"),
                section.choice("start", Start.BEGINNING));
    }

    private static ZoneId zone(Section section) {
        try {
            return section.string("timezone").map(ZoneId::of).orElse(ZoneId.systemDefault());
        } catch (DateTimeException e) {
            throw section.error("timezone", "must be like \"UTC\", \"Europe/Berlin\" or \"+02:00\"");
        }
    }
}
