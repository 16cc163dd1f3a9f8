package io.tarn.gateway.tail;

import java.util.List;

/**
 * The series of the tail that match a search, at one moment.
 *
 * @param floor after this time the tail has every sample; up to it, the tables have all but the pending ones
 */
public record TailView(long floor, List<TailSeries.Slice> series) {}
