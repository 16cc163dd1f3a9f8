package io.tarn.gateway.eval.logs;

import java.util.List;
import java.util.Optional;

/**
 * The first lines of a search, in order.
 *
 * @param hasMore whether any line follows the last
 */
public record Page(List<Line> lines, boolean hasMore) {
    /** A page ends early where its lines would take more memory than this. */
    static final long MAX_BYTES = 64 << 20;

    /**
     * Which page is wanted.
     *
     * @param after the last event of the page before
     */
    public record Request(Period period, boolean newestFirst, int limit, Optional<EventPosition> after) {
        public static Request newest(Period period, int limit) {
            return new Request(period, true, limit, Optional.empty());
        }
    }
}
