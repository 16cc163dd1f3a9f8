package io.tarn.gateway.tail;

/**
 * How far a tail had read at some moment.
 *
 * @param tail tells one tail from the next, without holding on to it
 * @param records how many it had
 * @param committedRecords how many of those were in the tables
 */
public record TailMark(Object tail, long records, long committedRecords) {
    /** The moment that the tables stood for. */
    public TailMark committed() {
        return new TailMark(tail, committedRecords, committedRecords);
    }
}
