package io.tarn.iceberg.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.iceberg.tables.FileTimes;

/**
 * A live file of a table, as its manifest lists it.
 *
 * @param isPlainParquet false for another format, and for an encrypted file
 * @param claimsOrder whether its writer says that its rows are in the table's order
 * @param partition empty for a file that belongs to none
 * @param deletesFrom for position deletes, the locations of the data files that they name
 */
public record TableFile(
        String location,
        long bytes,
        long rows,
        long sequenceNumber,
        Content content,
        boolean isPlainParquet,
        boolean claimsOrder,
        String partition,
        FileTimes times,
        TextBounds tenants,
        TextBounds metrics,
        TextBounds deletesFrom) {
    /** What its rows are. */
    public enum Content {
        DATA,
        POSITION_DELETES,
        EQUALITY_DELETES
    }

    /** For a file of deletes: whether it may remove rows of a data file, by the rules of Iceberg's specification. */
    public boolean appliesTo(TableFile data) {
        if (content == Content.EQUALITY_DELETES) {
            return sequenceNumber > data.sequenceNumber && (partition.isEmpty() || partition.equals(data.partition));
        }
        return sequenceNumber >= data.sequenceNumber
                && partition.equals(data.partition)
                && deletesFrom.mayHold(data.location.getBytes(UTF_8));
    }
}
