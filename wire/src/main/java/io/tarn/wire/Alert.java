package io.tarn.wire;

import java.util.Locale;

/** An alert's change of state. */
public record Alert(long timeNanos, String name, State state, Labels attributes) {
    /** The state that the alert entered. */
    public enum State {
        PENDING,
        FIRING,
        RESOLVED;

        /** The name in tables and APIs. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
