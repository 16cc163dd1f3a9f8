package io.tarn.cli.demo;

/** A level that rises and falls with time. Counters are its integral, so they are the same after any restart. */
record Wave(double mean, double swing, double phase) {
    private static final double SLOW_SECONDS = 5400 / (2 * Math.PI);
    private static final double QUICK_SECONDS = 410 / (2 * Math.PI);
    private static final double QUICK_SHARE = 0.3;

    double level(double seconds) {
        return mean
                + swing
                        * ((1 - QUICK_SHARE) * Math.sin(seconds / SLOW_SECONDS + phase)
                                + QUICK_SHARE * Math.sin(seconds / QUICK_SECONDS + 3 * phase));
    }

    double total(double fromSeconds, double toSeconds) {
        return mean * (toSeconds - fromSeconds) + swing * (ripple(fromSeconds) - ripple(toSeconds));
    }

    private double ripple(double seconds) {
        return (1 - QUICK_SHARE) * SLOW_SECONDS * Math.cos(seconds / SLOW_SECONDS + phase)
                + QUICK_SHARE * QUICK_SECONDS * Math.cos(seconds / QUICK_SECONDS + 3 * phase);
    }

    Wave times(double factor) {
        return new Wave(mean * factor, swing * factor, phase);
    }
}
