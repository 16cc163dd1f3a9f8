package io.tarn.gateway.sql;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.tarn.wire.Labels;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the columns that JDBC has no plain getter for. */
final class Columns {
    private static final ObjectReader LABELS =
            new ObjectMapper().readerFor(new TypeReference<Map<String, String>>() {});

    private Columns() {}

    static Labels labels(String json) throws SQLException {
        try {
            return Labels.of(LABELS.<Map<String, String>>readValue(json));
        } catch (JsonProcessingException e) {
            throw new SQLException("a series' labels are not valid JSON", e);
        }
    }

    static @Nullable Object[] array(ResultSet row, String column) throws SQLException {
        return (Object[]) row.getArray(column).getArray();
    }
}
