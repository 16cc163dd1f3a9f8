package io.tarn.console.formula;

import java.util.List;
import java.util.Map;

/**
 * What an expression is evaluated on.
 *
 * @param rows one, or those of a group
 * @param nowMillis what ages are counted to
 */
public record Scope(List<Row> rows, Map<String, String> variables, long nowMillis) {
    public Scope on(List<Row> others) {
        return new Scope(others, variables, nowMillis);
    }
}
