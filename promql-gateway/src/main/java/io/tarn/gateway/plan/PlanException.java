package io.tarn.gateway.plan;

/** A valid query that is too large to plan. */
public final class PlanException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    PlanException(String message) {
        super(message);
    }
}
