package io.tarn.gateway.sql;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.rules.Results;
import io.tarn.gateway.rules.Transition;
import io.tarn.gateway.template.Element;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Alert;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** What rules read through Trino. */
public final class LakeRules {
    private static final String VALUE = "value";

    /** Trino's error codes of the kind USER_ERROR end here. */
    private static final int LAST_USER_ERROR = 0xFFFF;

    private final Trino trino;

    public LakeRules(Trino trino) {
        this.trino = trino;
    }

    /** As {@link RuleStore#select}. A row whose value is NULL is left out. */
    public List<Element> select(String query, QueryContext context) {
        int most = context.settings().maxSeries();
        List<Element> elements = new ArrayList<>();
        AtomicLong rows = new AtomicLong();
        try {
            // Nothing but a query can stand in a subquery.
            trino.run(Sql.of("SELECT * FROM ({0}\n) LIMIT {1}", Sql.ofOperator(query), most + 1L), context, row -> {
                context.checkSeries(rows.incrementAndGet());
                elementOf(row).ifPresent(element -> {
                    context.chargeForGood(element.labels().characters() / Double.BYTES);
                    elements.add(element);
                });
            });
        } catch (QueryException e) {
            if (e.getCause() instanceof SQLException cause
                    && cause.getErrorCode() > 0
                    && cause.getErrorCode() <= LAST_USER_ERROR) {
                throw QueryException.execution("Trino refuses the query: "
                        + String.valueOf(cause.getMessage()).replaceFirst("^Query failed \\(#\\w+\\): ", ""));
            }
            throw e;
        }
        return elements;
    }

    private static Optional<Element> elementOf(ResultSet row) throws SQLException {
        ResultSetMetaData columns = row.getMetaData();
        Map<String, String> labels = new HashMap<>();
        int valueColumn = 0;
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            if (columns.getColumnCount() == 1 || columns.getColumnLabel(i).equalsIgnoreCase(VALUE)) {
                valueColumn = i;
            } else if (row.getObject(i) instanceof Map<?, ?> map) {
                map.forEach((name, value) -> labels.put(String.valueOf(name), Objects.toString(value, "")));
            } else {
                labels.put(columns.getColumnLabel(i), Objects.toString(row.getString(i), ""));
            }
        }
        if (valueColumn == 0) {
            throw QueryException.execution("the query needs a column named " + VALUE + ", or only one column");
        }
        Object value = row.getObject(valueColumn);
        if (value != null && !(value instanceof Number)) {
            throw QueryException.execution(
                    "the query's value is a " + columns.getColumnTypeName(valueColumn) + ", and must be a number");
        }
        labels.remove("");
        return Optional.ofNullable((Number) value).map(number -> new Element(Labels.of(labels), number.doubleValue()));
    }

    /** As {@link RuleStore#storedAlerts}. The names of the states happen to sort in the order in which they are entered. */
    public List<Event> storedAlerts(QueryContext context) {
        Sql newest = Sql.of(
                """
                SELECT {0}
                FROM (
                    SELECT *, row_number() OVER (
                        PARTITION BY element_at(attributes, {1}), json_format(CAST(labels AS json))
                        ORDER BY time DESC, state DESC) AS age
                    FROM alerts_raw
                    WHERE tenant = {2} AND agent_id = {3} AND starts_with(boot_id, {4}))
                WHERE age = 1 AND (state <> {5} OR time > now() - INTERVAL '1' DAY)""",
                EventRows.stored(EventSearch.Kind.ALERTS),
                Transition.RULE,
                context.tenant(),
                Results.AGENT,
                BatchKey.CONTENT_PREFIX,
                Alert.State.RESOLVED.label());
        EventRows rows = new EventRows();
        return trino.list(EventRows.fetching(newest), context, row -> {
            Event event = rows.event(row);
            context.chargeForGood(event.bytes() / Double.BYTES);
            return event;
        });
    }
}
