package io.tarn.importer.read;

/** The formats that can be imported. */
public enum InputFormat {
    PROMETHEUS("Prometheus text"),
    OPENMETRICS("OpenMetrics"),
    DUMP("a promtool dump"),
    CSV("CSV"),
    JSONL("JSON lines");

    private final String title;

    InputFormat(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
