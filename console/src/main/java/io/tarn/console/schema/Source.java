package io.tarn.console.schema;

import io.tarn.console.formula.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Where a dataset's rows come from, before its transforms. */
public enum Source {
    /** It also has a column for each label that the dataset names. */
    PROMQL("", "name:text host:text value:number points:series"),
    HOSTS("host", "host:text jobs:text last_seen:time"),
    AGENTS(
            "host",
            "agent:text host:text protocol:text boot:text sequence:number last_upload:time batches:number bytes:number samples:number logs:number alerts:number repeats:number refused:number"),
    UPLOADS(
            "host",
            "time:time agent:text host:text boot:text seq_start:number seq_end:number bytes:number samples:number logs:number alerts:number outcome:text"),
    LOGS("host severity target contains", "time:time host:text severity:text target:text message:text"),
    ALERTS("host state name", "time:time host:text name:text state:text"),
    USAGE(
            "org server tool",
            "org:text server:text tool:text requests:number errors:number timed_requests:number duration_ms:number points:series error_points:series"),
    /** The columns are those of its {@link StoragePart}. */
    STORAGE("", ""),
    /** The rows of another dataset. */
    DATASET("", "");

    private final String filters;
    private final String columns;

    Source(String filters, String columns) {
        this.filters = filters;
        this.columns = columns;
    }

    /** The keys that narrow it. */
    public List<String> filters() {
        return words(filters);
    }

    public Map<String, Type> columns() {
        return columnsOf(columns);
    }

    static Map<String, Type> columnsOf(String list) {
        Map<String, Type> columns = new LinkedHashMap<>();
        for (String column : words(list)) {
            String[] nameAndType = column.split(":", 2);
            columns.put(nameAndType[0], Type.valueOf(nameAndType[1].toUpperCase(Locale.ROOT)));
        }
        return columns;
    }

    private static List<String> words(String list) {
        return list.isEmpty() ? List.of() : List.of(list.split(" ", -1));
    }
}
