package io.tarn.console.data;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.console.formula.Points;
import io.tarn.console.formula.Row;
import io.tarn.console.schema.Source;
import io.tarn.wire.Labels;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** One request's access to its tenant's data. It fails by exceptions of its own, which this module lets through. */
public interface Sources {
    /** One series of a query's result. */
    record Sampled(Labels labels, Points points) {}

    /** A step of 0 asks for one time. A scalar is a series without labels. */
    List<Sampled> query(String promql, long start, long end, long step);

    List<String> labelValues(String label, Window window);

    /** Whether any series has this label with this value. */
    boolean hasLabel(String label, String value, Window window);

    /** With the columns of {@link Source#AGENTS}; the next three have those of their sources too. */
    List<Row> agents();

    /** The newest first, of one host or with an empty name of all. */
    List<Row> uploads(String host);

    /** The newest log lines or alerts, with a warning if there are more. */
    List<Row> events(Source source, Map<String, String> filters, Window window, int limit);

    Periodic usage(Map<String, String> filters, Window window);

    /** Rows whose series have points at these times. */
    record Periodic(List<Row> rows, List<Long> times) {}

    /** The {@code data} of the status API, as far as the caller may see it. */
    JsonNode status();

    /** Makes the answer partial. */
    void warn(String warning);

    /** Empty, and with a warning, if reading fails. */
    <T> Optional<T> orWarn(String subject, Supplier<T> read);

    /** Throws once the request has run out of time, or its client has left. */
    void check();
}
