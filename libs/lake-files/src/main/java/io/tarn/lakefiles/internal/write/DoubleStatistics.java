package io.tarn.lakefiles.internal.write;

/**
 * What Iceberg keeps about a column of doubles. Parquet's footer lacks it, since that does not count NaN.
 *
 * @param values those that are not null, NaN included
 * @param lowest of the values other than NaN, as is {@code highest}
 */
public record DoubleStatistics(long values, long nans, double lowest, double highest) {}
