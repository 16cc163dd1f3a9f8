package io.tarn.gateway.sql;

import io.tarn.config.TrinoSettings;
import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.iceberg.tables.LakeTable;
import io.trino.jdbc.TrinoStatement;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs statements for queries. A query that is canceled or times out stops waiting at once, and cancels its statement. */
public final class Trino implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Trino.class);

    /** Trino's default {@code query.max-length}. */
    private static final int MAX_LENGTH = 1_000_000;

    /** Error codes of the kind INSUFFICIENT_RESOURCES. */
    private static final int RESOURCE_ERRORS = 2;

    /** Takes the rows of a result, one call each. */
    interface RowConsumer {
        void accept(ResultSet row) throws SQLException;
    }

    /** Makes a value of a row. */
    interface RowMapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    private final String url;
    private final Properties properties;

    /** The driver cannot be interrupted while Trino hangs, so it gets threads that a query can walk away from. */
    private final ExecutorService workers;

    public Trino(TrinoSettings settings, int maxConcurrent) {
        url = settings.jdbcUrl(LakeTable.NAMESPACE);
        properties = settings.jdbcProperties();
        properties.setProperty("source", "tarn-gateway");
        // Trino gzips a result on one thread at about 20 MB/s, which is slower than the network.
        properties.setProperty("disableCompression", "true");
        workers = new ThreadPoolExecutor(
                0, 4 * maxConcurrent + 8, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), new DaemonThreads("trino"));
    }

    <T> List<T> list(Sql sql, QueryContext context, RowMapper<T> mapper) {
        List<T> items = new ArrayList<>();
        run(sql, context, row -> items.add(mapper.map(row)));
        return items;
    }

    /** The consumer runs on another thread, while this one waits. */
    void run(Sql sql, QueryContext context, RowConsumer consumer) {
        if (sql.toString().length() > MAX_LENGTH) {
            throw QueryException.execution(
                    "a regular expression matches too many values to list in SQL; narrow the selector");
        }
        context.check();
        CompletableFuture<Void> done;
        try {
            done = CompletableFuture.runAsync(() -> execute(sql, context, consumer), workers);
        } catch (RejectedExecutionException e) {
            throw new QueryException(QueryException.Kind.UNAVAILABLE, "Trino has not answered earlier queries", e);
        }
        context.await(done);
    }

    private void execute(Sql sql, QueryContext context, RowConsumer consumer) {
        try (Connection connection = DriverManager.getConnection(url, properties);
                TrinoStatement statement = connection.createStatement().unwrap(TrinoStatement.class);
                QueryContext.Registration unused = context.onCancel(() -> cancel(statement))) {
            // Should this process die, Trino still ends the query.
            statement.setQueryTimeout((int) context.remaining().toSeconds() + 2);
            // A cancellation that comes before Trino has taken the statement finds nothing to cancel.
            statement.setProgressMonitor(progress -> {
                if (context.isStopped()) {
                    cancel(statement);
                }
            });
            try (ResultSet rows = statement.executeQuery(sql.toString())) {
                while (rows.next()) {
                    context.check();
                    consumer.accept(rows);
                }
            }
            // A canceled result ends like a whole one.
            context.check();
        } catch (SQLException e) {
            context.check();
            throw classify(e);
        }
    }

    private static void cancel(Statement statement) {
        try {
            statement.cancel();
        } catch (SQLException e) {
            LOG.debug("The statement had already ended", e);
        }
    }

    private static QueryException classify(SQLException failure) {
        if (failure.getErrorCode() >> 16 == RESOURCE_ERRORS) {
            return new QueryException(
                    QueryException.Kind.EXECUTION,
                    "the query is too large for Trino: " + failure.getMessage(),
                    failure);
        }
        return new QueryException(
                QueryException.Kind.UNAVAILABLE,
                "cannot read the tables through Trino: " + failure.getMessage(),
                failure);
    }

    @Override
    public void close() {
        workers.shutdownNow();
    }
}
