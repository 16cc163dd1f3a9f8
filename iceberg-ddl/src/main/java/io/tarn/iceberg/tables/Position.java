package io.tarn.iceberg.tables;

import java.io.Serializable;

/**
 * Where one table stood.
 *
 * @param uuid changes when the table is dropped and created again
 * @param sequenceNumber of its current snapshot, or 0
 */
public record Position(String uuid, long sequenceNumber) implements Serializable {}
