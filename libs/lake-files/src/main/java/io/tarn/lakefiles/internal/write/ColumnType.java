package io.tarn.lakefiles.internal.write;

/** The types of column that {@link RowWriter} can write. */
public enum ColumnType {
    FLAG,
    INT,
    /** Days since 1970, as an {@link Integer}. */
    DATE,
    LONG,
    /** An instant, stored in microseconds. */
    TIME,
    DOUBLE,
    TEXT
}
