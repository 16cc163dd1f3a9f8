package io.tarn.gateway.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.iceberg.Schema;
import org.apache.iceberg.types.Types;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Writes rows of an Iceberg schema with Parquet's own writer, and settings from a seed. */
final class ForeignWriter {
    private ForeignWriter() {}

    static void write(Path file, Schema schema, List<Map<String, Object>> rows, Random random) throws IOException {
        MessageType type = MessageTypeParser.parseMessageType(schema.columns().stream()
                .map(ForeignWriter::declare)
                .collect(Collectors.joining("", "message table {", "}")));
        try (ParquetWriter<Group> out = ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withType(type)
                .withWriterVersion(ParquetProperties.WriterVersion.fromString(random.nextBoolean() ? "v1" : "v2"))
                .withDictionaryEncoding(random.nextInt(4) > 0)
                .withByteStreamSplitEncoding(random.nextBoolean())
                .withCompressionCodec(
                        random.nextBoolean() ? CompressionCodecName.ZSTD : CompressionCodecName.UNCOMPRESSED)
                .withPageRowCountLimit(100 + random.nextInt(2000))
                .withRowGroupRowCountLimit(3000 + random.nextInt(20_000))
                .build()) {
            for (Map<String, Object> row : rows) {
                Group group = new SimpleGroup(type);
                schema.columns().forEach(column -> add(group, column.name(), row.get(column.name())));
                out.write(group);
            }
        }
    }

    private static String declare(Types.NestedField field) {
        String start = field.isRequired() ? "required " : "optional ";
        if (field.type().isMapType()) {
            return start
                    + "group %s (MAP) = %d { repeated group key_value { %s } }"
                            .formatted(
                                    field.name(),
                                    field.fieldId(),
                                    field.type().asMapType().fields().stream()
                                            .map(ForeignWriter::declare)
                                            .collect(Collectors.joining()));
        }
        String stored =
                switch (field.type().typeId()) {
                    case STRING -> "binary";
                    case INTEGER, DATE -> "int32";
                    case LONG, TIMESTAMP -> "int64";
                    default -> field.type().toString();
                };
        return start + stored + " " + field.name() + " = " + field.fieldId() + ";";
    }

    private static void add(Group group, String name, Object value) {
        if (value instanceof Map<?, ?> map) {
            Group entries = group.addGroup(name);
            map.forEach((key, text) ->
                    entries.addGroup(0).append("key", (String) key).append("value", (String) text));
        } else if (value instanceof String text) {
            group.add(name, text);
        } else if (value instanceof Long number) {
            group.add(name, (long) number);
        } else if (value instanceof Integer number) {
            group.add(name, (int) number);
        } else if (value instanceof Double number) {
            group.add(name, (double) number);
        } else if (value instanceof Boolean flag) {
            group.add(name, flag);
        }
    }
}
