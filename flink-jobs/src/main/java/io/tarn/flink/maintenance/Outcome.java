package io.tarn.flink.maintenance;

/**
 * What a task did, or in a dry run would do.
 *
 * @param items how many files, buckets, rows, manifests or snapshots it wrote or removed
 */
record Outcome(long items, String detail) {}
