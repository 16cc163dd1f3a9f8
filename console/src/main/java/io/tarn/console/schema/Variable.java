package io.tarn.console.schema;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Set;

/**
 * A control, whose value datasets use as {@code $id}. In a matcher or a filter, an empty value chooses everything.
 *
 * @param initial the value until the viewer chooses
 * @param required whether empty is no choice
 * @param options empty for the kinds that take any text
 * @param label whose values are offered, for {@link Kind#LABEL}
 */
public record Variable(
        String id,
        String title,
        Kind kind,
        @JsonProperty("default") String initial,
        boolean required,
        List<String> options,
        String label,
        List<String> inModes) {

    /** The URL and the API keep these names for themselves. Any later parameter must begin with {@code _}, as no id does. */
    public static final Set<String> RESERVED = Set.of(
            "tab",
            "mode",
            "range",
            "from",
            "to",
            "refresh",
            "tenant",
            "timeout",
            "source",
            "nocache",
            "limit",
            "tenant_only");

    public enum Kind {
        HOST,
        METRIC,
        LABEL,
        SEVERITY,
        STATE,
        STATISTIC,
        CHOICE,
        TEXT;

        /** In PromQL such a variable is a whole matcher, and any other a string. */
        public boolean isMatcher() {
            return this == HOST || this == METRIC || this == LABEL;
        }
    }
}
