package io.tarn.cli.client;

import static java.util.stream.Collectors.joining;

import io.tarn.config.ConfigException;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.trino.Views;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Narrows a query to one tenant, by shadowing the views that it names. It is a convenience, and no access control. */
public final class TenantFilter {
    private static final Pattern FIRST_WORD = Pattern.compile(
            "(?is)(?:\\s++|--[^\\n]*+|/\\*.*?\\*/)*+(WITH\\b(?!\\s+(?:RECURSIVE|SESSION|FUNCTION)\\b)|(?=SELECT\\b|TABLE\\b|\\())");

    private TenantFilter() {}

    public static String apply(String sql, String tenant) {
        String shadows = Views.NAMES.stream()
                .filter(view ->
                        Pattern.compile("(?i)\\b" + view + "\\b").matcher(sql).find())
                .map(view -> view + " AS (SELECT * FROM " + LakeTable.NAMESPACE + "." + view + " WHERE tenant = '"
                        + tenant.replace("'", "''") + "')")
                .collect(joining(", "));
        Matcher start = FIRST_WORD.matcher(sql);
        if (shadows.isEmpty() || sql.matches("(?is)\\s*(DESCRIBE|DESC|SHOW)\\b.*")) {
            return sql;
        }
        if (!start.lookingAt()) {
            throw new ConfigException(
                    "--tenant works only on a plain query; filter this statement with WHERE tenant = '...'");
        }
        return "WITH " + shadows + (start.group(1).isEmpty() ? " " : ",") + sql.substring(start.end());
    }
}
