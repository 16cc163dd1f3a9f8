package io.tarn.config;

/** The rows that a retention rule is for. */
public record RowScope(Glob tenant, Glob metric) {
    public static final RowScope ALL = new RowScope(Glob.ANY, Glob.ANY);

    public boolean covers(String tenantName, String metricName) {
        return tenant.matches(tenantName) && metric.matches(metricName);
    }
}
