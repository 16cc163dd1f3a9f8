package io.tarn.flink.progress;

/**
 * What one task has done since its last checkpoint.
 *
 * @param nextOffsets by partition; 0 where it has read nothing
 * @param writtenTables the names of the tables to which it has sent rows
 */
@SuppressWarnings("ArrayRecordComponent")
public record Progress(long checkpointId, long[] nextOffsets, String[] writtenTables) {}
