package io.tarn.iceberg.rows;

import java.util.Locale;

/**
 * Something that goes to quarantine.
 *
 * @param payload the record's value, or a frame of the part that was left out
 */
@SuppressWarnings("ArrayRecordComponent")
public record Rejection(Reason reason, String detail, byte[] payload) {
    /** Why it cannot be stored. */
    public enum Reason {
        MALFORMED,
        CONFLICT,
        HISTOGRAM_LAYOUT;

        /** The name in the table. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
