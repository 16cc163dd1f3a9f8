package io.tarn.agent.metrics;

import io.tarn.wire.Labels;
import java.time.Duration;

/** Something that gives a round of samples when asked. */
public interface Source {
    /** With {@code job} and {@code instance}; no other source has the same. */
    Labels labels();

    Duration interval();

    /** A failure shows in the round, by {@link Round#fail}. */
    void collect(Round round) throws InterruptedException;
}
