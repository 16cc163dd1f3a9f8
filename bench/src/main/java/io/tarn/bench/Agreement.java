package io.tarn.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Holds Tarn's answers equal to Prometheus's. */
final class Agreement {
    private static final double TOLERANCE = 1e-9;

    private long points;

    long points() {
        return points;
    }

    void check(Query query, byte[] tarn, byte[] prometheus) throws IOException {
        Map<String, Double> ours = read(tarn);
        Map<String, Double> theirs = read(prometheus);
        if (theirs.isEmpty()) {
            throw new IOException("Prometheus has no answer to " + query.path());
        }
        Set<String> keys = new TreeSet<>(ours.keySet());
        keys.addAll(theirs.keySet());
        for (String key : keys) {
            Double own = ours.get(key);
            Double other = theirs.get(key);
            if (own == null
                    || other == null
                    || !(own.equals(other)
                            || Math.abs(own - other) <= TOLERANCE * Math.min(Math.abs(own), Math.abs(other)))) {
                throw new IOException(
                        "Tarn has " + own + " and Prometheus " + other + " for " + key + " of " + query.path());
            }
        }
        points += keys.size();
    }

    /** By labels and time. The items of a look-up have no value. */
    private static Map<String, Double> read(byte[] answer) throws IOException {
        JsonNode data = new ObjectMapper().readTree(answer).path("data");
        Map<String, Double> values = new HashMap<>();
        if (data.isArray()) {
            data.forEach(item -> values.put(item.isObject() ? nameOf(item) : item.asText(), 0.0));
        }
        for (JsonNode series : data.path("result")) {
            String name = nameOf(series.path("metric"));
            Iterable<JsonNode> steps = series.has("value") ? List.of(series.path("value")) : series.path("values");
            steps.forEach(step -> values.put(
                    name + " at " + step.path(0).asLong(),
                    Double.parseDouble(step.path(1).asText().replace("Inf", "Infinity"))));
        }
        return values;
    }

    private static String nameOf(JsonNode labels) {
        Map<String, String> sorted = new TreeMap<>();
        labels.properties()
                .forEach(label -> sorted.put(label.getKey(), label.getValue().asText()));
        return sorted.toString();
    }
}
