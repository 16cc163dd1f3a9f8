package io.tarn.cli;

import io.tarn.config.ConfigException;
import io.tarn.importer.read.InputFormat;
import io.tarn.importer.read.NanMeaning;
import io.tarn.importer.read.ReadOptions;
import io.tarn.importer.values.DateOrder;
import io.tarn.importer.values.DecimalMark;
import io.tarn.importer.values.EpochUnit;
import io.tarn.wire.Labels;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code tarn import} reads its files. */
final class ReadingOptions {
    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "prometheus, openmetrics, dump, csv or jsonl. Without it, each file's content decides.")
    private @Nullable InputFormat format;

    @Option(
            names = "--timezone",
            paramLabel = "ZONE",
            description = "Of times that state none, such as Europe/Berlin or +01:00 (default: ${DEFAULT-VALUE}).")
    private String timezone = "UTC";

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "dmy, mdy or ymd, for dates such as 01/02/2024.")
    private @Nullable DateOrder dateOrder;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma, for values such as 1,234.")
    private @Nullable DecimalMark decimalMark;

    @Option(
            names = "--epoch-unit",
            paramLabel = "UNIT",
            description = "s, ms, us, ns or excel (days), for times in CSV and JSON that are numbers.")
    private @Nullable EpochUnit epochUnit;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Of files with no byte-order mark, such as windows-1250 or shift_jis.")
    private @Nullable String encoding;

    @Option(
            names = "--nan",
            paramLabel = "MEANING",
            description =
                    "What NaN is: value, stale (a marker) or infer. The default is infer for a dump, or else value.")
    private @Nullable NanMeaning nan;

    @Option(
            names = "--label",
            paramLabel = "NAME=VALUE",
            description = "Added to each series and log line that lacks it. May be repeated.")
    private Map<String, String> labels = new LinkedHashMap<>();

    @Option(names = "--skip-wrong", description = "Leaves wrong lines out, and counts them, in place of stopping.")
    private boolean skipWrongLines;

    ReadOptions toReadOptions() {
        if (labels.containsKey("") || labels.containsKey(Labels.METRIC_NAME)) {
            throw new ConfigException("--label needs a name, which cannot be " + Labels.METRIC_NAME);
        }
        return new ReadOptions(
                Optional.ofNullable(format),
                Optional.ofNullable(encoding).map(ReadingOptions::charset),
                zone(),
                Optional.ofNullable(dateOrder),
                Optional.ofNullable(decimalMark),
                Optional.ofNullable(epochUnit),
                Optional.ofNullable(nan),
                Labels.of(labels),
                skipWrongLines);
    }

    private ZoneId zone() {
        try {
            return ZoneId.of(timezone.equalsIgnoreCase("utc") ? "UTC" : timezone);
        } catch (DateTimeException e) {
            throw new ConfigException("--timezone must be like Europe/Berlin, UTC or +01:00");
        }
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new ConfigException("--encoding must be a name such as utf-8, windows-1250 or shift_jis");
        }
    }
}
