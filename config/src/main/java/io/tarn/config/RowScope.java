package io.tarn.config;

/** The rows that a retention rule is for. */
public record RowScope(Glob tenant, Glob metric) {
    public static final RowScope ALL = new RowScope(Glob.ANY, Glob.ANY);

    public boolean covers(String tenantName, String metricName) {
        return tenant.matches(tenantName) && metric.matches(metricName);
    }

    /** False only where no row can be in both. */
    public boolean mayOverlap(RowScope other) {
        return tenant.mayOverlap(other.tenant) && metric.mayOverlap(other.metric);
    }
}
