package io.tarn.gateway.http;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.logs.DetectedFields;
import io.tarn.gateway.eval.logs.EventReader;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Page;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.http.Exchange;
import io.tarn.wire.Labels;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What Grafana's Loki editor asks for: labels, series, sizes and fields. */
final class LokiLookups {
    private static final int MAX_SELECTORS = 20;
    private static final int SAMPLED_LINES = 1000;

    private final Backend backend;

    LokiLookups(Backend backend) {
        this.backend = backend;
    }

    Exchange.JsonBody labelNames(ApiRequest request, QueryContext context) {
        return texts(streams(request, context).stream().flatMap(stream -> stream.toMap().keySet().stream()));
    }

    Exchange.JsonBody labelValues(ApiRequest request, QueryContext context) {
        return texts(streams(request, context).stream()
                .map(stream -> stream.get(request.pathSegment(4)))
                .filter(value -> !value.isEmpty()));
    }

    private static Exchange.JsonBody texts(Stream<String> texts) {
        List<String> sorted = texts.distinct().sorted(Labels::compareText).toList();
        return json -> Json.texts(json, "data", sorted);
    }

    private Set<Labels> streams(ApiRequest request, QueryContext context) {
        return backend.events(request.source(), context)
                .streams(selector(request, "query", request.text("query").orElse("{}")), NanoTimes.lokiLookUp(request));
    }

    /** Any stages are ignored. */
    private static List<LabelMatcher> selector(ApiRequest request, String name, String text) {
        return text.matches("\\s*\\{\\s*}\\s*")
                ? List.of()
                : LokiQueries.logQuery(request, name, text).selector();
    }

    Exchange.JsonBody series(ApiRequest request, QueryContext context) {
        Set<String> selectors = new HashSet<>(request.texts("match[]"));
        selectors.addAll(request.texts("match"));
        if (selectors.size() > MAX_SELECTORS) {
            throw ApiRequest.invalid("match[]", "it may be given " + MAX_SELECTORS + " times at most");
        }
        EventReader reader = backend.events(request.source(), context);
        Set<Labels> streams = new TreeSet<>();
        for (String text : selectors.isEmpty() ? Set.of("{}") : selectors) {
            streams.addAll(reader.streams(selector(request, "match[]", text), NanoTimes.lokiLookUp(request)));
            context.checkSeries(streams.size());
        }
        return Api.data(json -> Json.array(json, streams, stream -> Json.labels(json, stream)));
    }

    /** Tarn has no chunks, so each stream counts as one. */
    Exchange.JsonBody stats(ApiRequest request, QueryContext context) {
        EventReader.Volume volume = backend.events(request.source(), context)
                .volume(selector(request, "query", request.requiredText("query")), NanoTimes.lokiLookUp(request));
        return json -> {
            json.writeNumberField("streams", volume.streams());
            json.writeNumberField("chunks", volume.streams());
            json.writeNumberField("bytes", volume.bytes());
            json.writeNumberField("entries", volume.lines());
        };
    }

    Exchange.JsonBody fields(ApiRequest request, QueryContext context) {
        List<Map.Entry<String, DetectedFields.Field>> fields =
                Api.truncate(List.copyOf(detect(request, context).entrySet()), request.limit("limit"), context);
        return json -> {
            json.writeFieldName("fields");
            Json.array(json, fields, field -> {
                json.writeStartObject();
                json.writeStringField("label", field.getKey());
                json.writeStringField("type", field.getValue().type());
                json.writeNumberField("cardinality", field.getValue().values().size());
                if (field.getValue().parsers().isEmpty()) {
                    // That is how Grafana tells structured metadata.
                    json.writeNullField("parsers");
                } else {
                    Json.texts(json, "parsers", List.copyOf(field.getValue().parsers()));
                }
                json.writeEndObject();
            });
        };
    }

    Exchange.JsonBody fieldValues(ApiRequest request, QueryContext context) {
        DetectedFields.Field field = detect(request, context).get(request.pathSegment(4));
        List<String> values =
                Api.truncate(field == null ? List.of() : List.copyOf(field.values()), request.limit("limit"), context);
        return json -> Json.texts(json, "values", values);
    }

    private Map<String, DetectedFields.Field> detect(ApiRequest request, QueryContext context) {
        EventSearch search = EventSearch.of(LokiQueries.logQuery(request, "query", request.requiredText("query")));
        Page.Request newest = Page.Request.newest(
                NanoTimes.lokiSpan(request, LokiQueries.USUAL_RANGE).period(),
                request.lineLimit("line_limit", SAMPLED_LINES));
        return DetectedFields.of(
                backend.events(request.source(), context).page(search, newest).lines());
    }
}
