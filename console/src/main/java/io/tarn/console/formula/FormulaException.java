package io.tarn.console.formula;

/** An expression that cannot be read, or whose types do not fit. */
public final class FormulaException extends RuntimeException {
    private static final long serialVersionUID = 1;

    FormulaException(String problem) {
        super(problem);
    }
}
