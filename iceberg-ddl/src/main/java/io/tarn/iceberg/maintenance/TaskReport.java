package io.tarn.iceberg.maintenance;

/**
 * What one task did to one table.
 *
 * @param items how many files, buckets, rows, manifests or snapshots it wrote or removed
 */
public record TaskReport(String table, String task, boolean succeeded, long items, String detail, long millis) {}
