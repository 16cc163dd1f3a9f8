package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.index.IndexedSeries;
import java.util.List;

/**
 * One series with its rows, which are valid only during the call that is given them.
 *
 * @param tables in the order of the read's {@link TableRead}s
 */
public record SeriesRows(IndexedSeries series, List<Rows> tables) {}
