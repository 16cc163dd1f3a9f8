package io.tarn.lakefiles.internal.read;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/** A file's schema and row groups. */
public final class Footer {
    /** The footer's length and the magic number. */
    private static final int TRAILER_BYTES = 8;

    private static final int MAGIC_BYTES = 4;
    private static final int MAX_BYTES = 32 << 20;
    private static final int MAX_DEPTH = 100;

    private final List<Column> leaves = new ArrayList<>();
    private final Map<Integer, Column> byFieldId = new HashMap<>();
    private final List<RowGroup> groups = new ArrayList<>();
    private long rows;

    private Footer(FileMetaData stored, ByteRange body) {
        if (stored.isSetEncryption_algorithm()) {
            throw new UnsupportedFileException("encrypted columns");
        }
        Iterator<SchemaElement> elements = stored.getSchema().iterator();
        CorruptFileException.check(elements.hasNext(), "the schema is empty");
        addLeaves(elements, elements.next().getNum_children(), 0, 0, 0);
        for (org.apache.parquet.format.RowGroup group : stored.getRow_groups()) {
            if (group.getNum_rows() > Integer.MAX_VALUE) {
                throw new UnsupportedFileException("a row group of " + group.getNum_rows() + " rows");
            }
            CorruptFileException.check(
                    group.getNum_rows() >= 0 && group.getColumnsSize() == leaves.size(),
                    "a row group does not fit the schema");
            int groupRows = (int) group.getNum_rows();
            groups.add(new RowGroup(
                    groups.size(),
                    rows,
                    groupRows,
                    leaves.stream()
                            .map(leaf -> new ColumnChunk(
                                    leaf, groupRows, group.getColumns().get(leaf.position()), body))
                            .toList()));
            rows += groupRows;
        }
        CorruptFileException.check(rows == stored.getNum_rows(), "the row groups do not add up to the file's rows");
    }

    /** The bytes that {@link #locate} needs. */
    public static ByteRange trailer(long fileLength) {
        CorruptFileException.check(fileLength >= MAGIC_BYTES + TRAILER_BYTES, "it is too short for a Parquet file");
        return new ByteRange(fileLength - TRAILER_BYTES, fileLength);
    }

    /** Where the footer lies. */
    public static ByteRange locate(FileBytes bytes, long fileLength) {
        ByteRange trailer = trailer(fileLength);
        byte[] end = bytes.toArray(trailer);
        String magic = new String(end, Integer.BYTES, MAGIC_BYTES, US_ASCII);
        if (magic.equals("PARE")) {
            throw new UnsupportedFileException("an encrypted footer");
        }
        int length = ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getInt();
        CorruptFileException.check(
                magic.equals("PAR1") && length > 0 && length <= trailer.start() - MAGIC_BYTES,
                "it does not end as a Parquet file does");
        if (length > MAX_BYTES) {
            throw new UnsupportedFileException("a footer of " + length + " bytes");
        }
        return new ByteRange(trailer.start() - length, trailer.start());
    }

    public static Footer read(FileBytes bytes, ByteRange footer) {
        return new Footer(
                new ThriftInput(bytes, footer)
                        .parse("its footer", in -> Util.readFileMetaData(in, (int) footer.length())),
                new ByteRange(MAGIC_BYTES, footer.start()));
    }

    private void addLeaves(Iterator<SchemaElement> elements, int count, int definition, int repetition, int depth) {
        for (int i = 0; i < count; i++) {
            CorruptFileException.check(elements.hasNext() && depth < MAX_DEPTH, "the schema is not a tree");
            SchemaElement element = elements.next();
            int ownDefinition = definition + (element.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
            int ownRepetition = repetition + (element.getRepetition_type() == FieldRepetitionType.REPEATED ? 1 : 0);
            if (!element.isSetType()) {
                addLeaves(elements, element.getNum_children(), ownDefinition, ownRepetition, depth + 1);
                continue;
            }
            Column leaf = new Column(leaves.size(), element.getName(), kindOf(element), ownDefinition, ownRepetition);
            leaves.add(leaf);
            if (element.isSetField_id()) {
                CorruptFileException.check(
                        byFieldId.put(element.getField_id(), leaf) == null, "two columns have one field id");
            }
        }
    }

    private static Column.Kind kindOf(SchemaElement element) {
        boolean otherTime =
                (element.isSetLogicalType() && element.getLogicalType().isSetTIMESTAMP())
                        ? !element.getLogicalType().getTIMESTAMP().getUnit().isSetMICROS()
                        : element.getConverted_type() == ConvertedType.TIMESTAMP_MILLIS;
        return switch (element.getType()) {
            case BOOLEAN -> Column.Kind.FLAG;
            case INT32 -> Column.Kind.INT;
            case INT64 -> otherTime ? Column.Kind.OTHER : Column.Kind.LONG;
            case DOUBLE -> Column.Kind.DOUBLE;
            case BYTE_ARRAY -> Column.Kind.TEXT;
            default -> Column.Kind.OTHER;
        };
    }

    public long rows() {
        return rows;
    }

    public List<RowGroup> groups() {
        return groups;
    }

    /** Empty if the file lacks the column, as one does that was written before the column was added. */
    public Optional<Column> column(int fieldId) {
        if (byFieldId.isEmpty()) {
            throw new UnsupportedFileException("columns without field ids");
        }
        return Optional.ofNullable(byFieldId.get(fieldId));
    }

    /** Whether a column outside any map has this name, whatever its field id. */
    public boolean hasColumnNamed(String name) {
        return leaves.stream()
                .anyMatch(leaf -> leaf.maxRepetition() == 0 && leaf.name().equals(name));
    }

    /** An estimate of the memory that it takes. */
    public long heapBytes() {
        return 300L * leaves.size() * (groups.size() + 1);
    }
}
