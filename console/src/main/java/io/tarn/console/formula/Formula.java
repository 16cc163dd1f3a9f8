package io.tarn.console.formula;

import com.fasterxml.jackson.annotation.JsonValue;
import org.jspecify.annotations.Nullable;

/** An expression of a dashboard. It has no loops, and reaches only its rows and the variables. */
public final class Formula {
    private final String text;
    private final Term term;

    private Formula(String text, Term term) {
        this.text = text;
        this.term = term;
    }

    /** Throws {@link FormulaException}, as does {@link #ofGroup}. */
    public static Formula ofRow(String text, Names names) {
        return new Formula(text, new FormulaParser(text, names, false).whole());
    }

    /** One that sums up many rows, whose columns therefore stand within such functions as {@code sum}. */
    public static Formula ofGroup(String text, Names names) {
        return new Formula(text, new FormulaParser(text, names, true).whole());
    }

    @JsonValue
    public String text() {
        return text;
    }

    public Type type() {
        return term.type();
    }

    public @Nullable Object on(Scope scope) {
        return term.on(scope);
    }
}
