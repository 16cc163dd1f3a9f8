package io.tarn.wire;

/** A value at a time, or the marker that the series has ended. A marker's value means nothing. */
public record Sample(long timeMillis, double value, boolean stale) {
    public static Sample of(long timeMillis, double value) {
        return new Sample(timeMillis, value, false);
    }

    public static Sample staleMarker(long timeMillis) {
        return new Sample(timeMillis, 0, true);
    }
}
