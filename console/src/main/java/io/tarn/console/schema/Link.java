package io.tarn.console.schema;

import java.util.Map;

/**
 * Leads to another dashboard, or else to a web page. In its texts, {@code {column}} stands for a cell.
 *
 * @param set values for the other dashboard's variables, or its {@code mode}
 */
public record Link(String dashboard, Map<String, String> set, String url) {}
