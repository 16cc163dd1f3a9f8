package io.tarn.gateway.eval.logs;

import static java.util.Objects.requireNonNullElse;

import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Labels;
import io.tarn.wire.Severity;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An event on its way through a pipeline: its text and labels so far. */
public final class Line {
    /** The labels that an agent's record has besides its host's, unless those have the name already. */
    public static final List<String> AGENT_LABELS = List.of(Event.HOST_LABEL, "target", "severity", "level");

    /** Ends the name of a label that would otherwise replace one of the stream's. */
    public static final String CLASH_SUFFIX = "_extracted";

    static final String ERROR = "__error__";
    static final String ERROR_DETAILS = "__error_details__";

    private static final int MAX_LABELS = 2000;
    static final int MAX_NAME_LENGTH = 1024;

    private final Event event;
    private final Labels stream;

    /** Made when a stage first needs it. */
    private @Nullable Map<String, String> labels;

    private String text;
    private double value = 1;

    Line(Event event, Labels stream) {
        this.event = event;
        this.stream = stream;
        this.text = event.message();
    }

    /** What a stream selector sees of an event. */
    public static Labels streamOf(Event event) {
        if (!event.isNumbered()) {
            return event.labels();
        }
        String level = event.level().equals(Severity.UNKNOWN.label()) ? "" : event.level();
        return Labels.of(Event.HOST_LABEL, event.host(), "level", level, "severity", level, "target", event.source())
                .withAll(event.labels());
    }

    /** Each character that a label's name cannot have becomes an underscore. */
    static String labelName(String key) {
        for (int i = 0; i < key.length(); i++) {
            if (key.charAt(i) >= 0x80 || !(Character.isLetterOrDigit(key.charAt(i)) || key.charAt(i) == '_')) {
                return key.replaceAll("\\W", "_");
            }
        }
        return key;
    }

    public Event event() {
        return event;
    }

    public String text() {
        return text;
    }

    /** The stream's, the attributes, and what the stages have added. */
    public Labels labels() {
        return labels == null && event.attributes().isEmpty() ? stream : Labels.of(map());
    }

    /** About what it takes in memory. */
    public long bytes() {
        long bytes = event.bytes() + stream.characters() + text.length();
        for (Map.Entry<String, String> label :
                requireNonNullElse(labels, Map.<String, String>of()).entrySet()) {
            bytes += 100 + label.getKey().length() + label.getValue().length();
        }
        return bytes;
    }

    Map<String, String> map() {
        if (labels == null) {
            labels = stream.toMap();
            for (int i = 0; i < event.attributes().size(); i++) {
                extract(
                        labelName(event.attributes().name(i)),
                        event.attributes().value(i));
            }
        }
        return labels;
    }

    String get(String name) {
        return map().getOrDefault(name, "");
    }

    /** An empty value removes the label. */
    void set(String name, String newValue) {
        if (newValue.isEmpty()) {
            map().remove(name);
        } else {
            map().put(name, newValue);
        }
    }

    /** Sets a label that came from the line itself. */
    void extract(String name, String newValue) {
        if (map().size() >= MAX_LABELS || name.length() > MAX_NAME_LENGTH) {
            fail(
                    "LabelLimitErr",
                    "more than " + MAX_LABELS + " labels, or a name of more than " + MAX_NAME_LENGTH + " characters");
        } else if (!name.isEmpty() && !newValue.isEmpty()) {
            set(stream.get(name).isEmpty() ? name : name + CLASH_SUFFIX, newValue);
        }
    }

    boolean hasFailed() {
        return labels != null && labels.containsKey(ERROR);
    }

    /** The first failure stands. */
    void fail(String kind, String details) {
        if (!hasFailed()) {
            set(ERROR, kind);
            set(ERROR_DETAILS, details);
        }
    }

    void setText(String newText) {
        text = newText;
    }

    /** What was unwrapped, or 1. */
    double value() {
        return value;
    }

    void setValue(double newValue) {
        value = newValue;
    }
}
