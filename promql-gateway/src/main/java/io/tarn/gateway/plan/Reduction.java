package io.tarn.gateway.plan;

import io.tarn.wire.Labels;
import java.util.List;

/**
 * An aggregation across series that the storage performs.
 *
 * @param without whether {@code labels}, and {@code __name__}, are the labels to drop rather than those to keep
 */
public record Reduction(Operator operator, boolean without, List<String> labels) {
    /** The aggregations that SQL can do. */
    public enum Operator {
        SUM,
        AVG,
        MIN,
        MAX,
        COUNT
    }

    /** The labels of the group to which a series belongs. */
    public Labels groupOf(Labels series) {
        return series.filter(
                name -> without ? !name.equals(Labels.METRIC_NAME) && !labels.contains(name) : labels.contains(name));
    }
}
