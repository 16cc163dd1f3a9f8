package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.usage.UsageReport;
import io.tarn.gateway.eval.usage.UsageSearch;
import io.tarn.http.Exchange;
import io.tarn.iceberg.derive.Grain;
import io.tarn.iceberg.derive.Usage;
import io.tarn.iceberg.derive.UsageKey;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** {@code /api/v1/usage}. */
final class UsageEndpoint implements Api.Endpoint {
    private static final Duration USUAL_WINDOW = Duration.ofHours(24);

    private final Backend backend;

    UsageEndpoint(Backend backend) {
        this.backend = backend;
    }

    @Override
    public Exchange.JsonBody answer(ApiRequest request, QueryContext context) {
        UsageSearch search = search(request);
        UsageReport report = backend.usage(request.source(), search, context);
        return Api.data(json -> {
            json.writeStartObject();
            json.writeStringField("grain", search.grain().label());
            json.writeStringField(
                    "from", Instant.ofEpochMilli(search.fromMillis()).toString());
            json.writeStringField("to", Instant.ofEpochMilli(search.toMillis()).toString());
            json.writeFieldName("rows");
            Json.array(json, report.periods().entrySet(), row -> writeRow(json, row.getKey(), row.getValue()));
            json.writeEndObject();
        });
    }

    private static UsageSearch search(ApiRequest request) {
        ApiRequest.Bounds bounds = request.bounds(USUAL_WINDOW);
        Optional<Grain> grain = request.text("grain").map(text -> Stream.of(Grain.values())
                .filter(known -> known.label().equals(text))
                .findFirst()
                .orElseThrow(() -> ApiRequest.invalid("grain", "it must be hour, day or month")));
        return UsageSearch.around(
                bounds.from(),
                bounds.to(),
                grain,
                request.texts("org"),
                request.texts("server"),
                request.texts("tool"));
    }

    private static void writeRow(JsonGenerator json, UsageKey key, Map<Long, Usage> periods) throws IOException {
        json.writeStartObject();
        json.writeStringField("org", key.org());
        json.writeStringField("server", key.server());
        json.writeStringField("tool", key.tool());
        writeFigures(json, periods.values().stream().reduce(Usage.NONE, Usage::plus));
        json.writeFieldName("periods");
        Json.array(json, periods.entrySet(), period -> {
            json.writeStartObject();
            json.writeStringField("time", Instant.ofEpochMilli(period.getKey()).toString());
            writeFigures(json, period.getValue());
            json.writeEndObject();
        });
        json.writeEndObject();
    }

    private static void writeFigures(JsonGenerator json, Usage usage) throws IOException {
        json.writeNumberField("requests", usage.requests());
        json.writeNumberField("errors", usage.errors());
        json.writeFieldName("avg_duration_ms");
        OptionalDouble mean = usage.meanMillis();
        if (mean.isPresent()) {
            json.writeNumber(mean.getAsDouble());
        } else {
            json.writeNull();
        }
    }
}
