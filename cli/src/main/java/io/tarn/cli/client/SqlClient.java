package io.tarn.cli.client;

import io.tarn.cli.output.Format;
import io.tarn.cli.output.RowWriter;
import io.tarn.config.TrinoSettings;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.trino.Views;
import io.trino.jdbc.Row;
import io.trino.jdbc.RowField;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.sql.Array;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Runs statements on Trino. */
public final class SqlClient {

    private final TrinoSettings trino;

    public SqlClient(TrinoSettings trino) {
        this.trino = trino;
    }

    public List<String> installViews() throws IOException {
        try (Connection connection = connect()) {
            return Views.install(connection);
        } catch (SQLException e) {
            throw new IOException("cannot install the views: " + describe(e), e);
        }
    }

    public void run(String sql, Format format, PrintWriter out) throws IOException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                out.println(format == Format.TABLE ? "Done." : "");
                return;
            }
            try (ResultSet result = statement.getResultSet()) {
                print(result, format, out);
            }
        } catch (SQLException e) {
            throw new IOException(describe(e), e);
        }
    }

    private Connection connect() throws SQLException {
        return DriverManager.getConnection(trino.jdbcUrl(LakeTable.NAMESPACE), trino.jdbcProperties());
    }

    private String describe(SQLException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof ConnectException || cause instanceof UnknownHostException) {
                return "no answer from Trino at " + trino.url() + "; is \"tarn up\" running, and on this --port?";
            }
        }
        return String.valueOf(failure.getMessage()).replaceFirst("^Query failed \\(#\\w+\\): ", "");
    }

    private static void print(ResultSet result, Format format, PrintWriter out) throws SQLException, IOException {
        ResultSetMetaData columns = result.getMetaData();
        List<String> names = new ArrayList<>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            names.add(columns.getColumnLabel(i));
        }
        boolean more = result.next();
        // Not closed on failure: half a result must not end like a whole one.
        RowWriter rows = format.open(names, out);
        for (; more; more = result.next()) {
            List<@Nullable Object> cells = new ArrayList<>();
            for (int i = 1; i <= names.size(); i++) {
                String type = columns.getColumnTypeName(i);
                cells.add(
                        type.startsWith("time") || type.equals("date")
                                ? result.getString(i)
                                : plain(result.getObject(i)));
            }
            rows.write(cells);
        }
        rows.close();
    }

    /** Only null, booleans, numbers, text, lists and maps. */
    private static @Nullable Object plain(@Nullable Object value) throws SQLException {
        if (value == null || value instanceof Number || value instanceof Boolean) {
            return value;
        }
        if (value instanceof byte[] bytes) {
            return HexFormat.of().formatHex(bytes);
        }
        if (value instanceof Array array) {
            return plain(Arrays.asList((Object[]) array.getArray()));
        }
        if (value instanceof Row row) {
            List<@Nullable Object> fields = new ArrayList<>();
            for (RowField field : row.getFields()) {
                fields.add(field.getValue());
            }
            return plain(fields);
        }
        if (value instanceof List<?> list) {
            List<@Nullable Object> items = new ArrayList<>();
            for (Object item : list) {
                items.add(plain(item));
            }
            return items;
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> entries = new TreeMap<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                entries.put(String.valueOf(plain(entry.getKey())), plain(entry.getValue()));
            }
            return entries;
        }
        return value.toString();
    }
}
