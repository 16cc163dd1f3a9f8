package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.gateway.syntax.Numbers;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An HTTP response. */
record Answer(int status, String body, HttpHeaders headers) {
    JsonNode json() {
        try {
            return new ObjectMapper().readTree(body);
        } catch (IOException e) {
            throw new AssertionError(status + " " + body, e);
        }
    }

    /** Of an answer that must be a success. */
    JsonNode data() {
        assertThat(status).as(body).isEqualTo(200);
        return json().path("data");
    }

    List<String> warnings() {
        return json().path("warnings").valueStream().map(JsonNode::asText).toList();
    }

    /** A query's values, by labels and time in milliseconds. */
    Map<String, Double> points() {
        Map<String, Double> points = new TreeMap<>();
        for (JsonNode series : data().path("result")) {
            Map<String, String> labels = new HashMap<>();
            series.path("metric")
                    .properties()
                    .forEach(
                            label -> labels.put(label.getKey(), label.getValue().asText()));
            for (JsonNode point : series.has("values") ? series.path("values") : List.of(series.path("value"))) {
                String key = Labels.of(labels) + "@" + Math.round(point.path(0).asDouble() * 1000);
                assertThat(points.put(key, Numbers.parse(point.path(1).asText()).orElseThrow()))
                        .as(key)
                        .isNull();
            }
        }
        return points;
    }

    /** The one value of a query. */
    double value() {
        assertThat(points()).hasSize(1);
        return points().values().iterator().next();
    }
}
