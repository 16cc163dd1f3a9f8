package io.tarn.iceberg.tables;

import java.io.Serializable;

/**
 * Where one table stood.
 *
 * @param uuid changes when the table is dropped and created again
 * @param sequenceNumber of a snapshot, or 0. In a {@link WatermarkNote} it is the ingest job's newest, since one of
 *     maintenance would hide that the table has gone back.
 */
public record Position(String uuid, long sequenceNumber) implements Serializable {}
