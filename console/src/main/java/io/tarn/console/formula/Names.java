package io.tarn.console.formula;

import java.util.Map;
import java.util.Set;

/**
 * What an expression may refer to.
 *
 * @param statistics those of the variables that choose a {@link Statistic}
 */
public record Names(Map<String, Type> columns, Set<String> variables, Set<String> statistics) {}
