package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.http.Exchange;
import io.tarn.iceberg.rows.Family;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** {@code /admin/metrics/history}: the plain samples of one metric family. */
final class HistoryEndpoint implements Api.Endpoint {
    private static final int DEFAULT_LIMIT = 10_000;
    private static final int MAX_LIMIT = 100_000;
    private static final Duration DEFAULT_RANGE = Duration.ofHours(24);

    private final Backend backend;

    HistoryEndpoint(Backend backend) {
        this.backend = backend;
    }

    @Override
    public Exchange.JsonBody answer(ApiRequest request, QueryContext context) {
        String metric = request.requiredText("metric");
        long to = request.timeInMillis("to").orElse(System.currentTimeMillis() + 1);
        long from = request.timeInMillis("from").orElse(to - DEFAULT_RANGE.toMillis());
        int limit = request.text("limit").isEmpty()
                ? DEFAULT_LIMIT
                : request.limit("limit").orElse(0);
        if (limit < 1 || limit > MAX_LIMIT) {
            throw ApiRequest.invalid("limit", "it must be from 1 to " + MAX_LIMIT);
        }
        if (to < from) {
            throw ApiRequest.invalid("to", "it must not be before from");
        }
        Directory directory = backend.directory(request.source(), context);
        MetricKind declared = kindOf(directory, metric);
        MetricKind kind = declared == MetricKind.UNKNOWN ? kindOfEnclosingFamily(directory, metric) : declared;
        List<Directory.SeriesSample> samples = Api.truncate(
                directory.firstSamples(
                        new Directory.Search(List.of(List.of(seriesOf(metric, declared))), from, to - 1, limit + 1)),
                Optional.of(limit),
                context);
        return json -> {
            json.writeStringField("metric", metric);
            json.writeNumberField("from_ms", from);
            json.writeNumberField("to_ms", to);
            json.writeNumberField("row_count", samples.size());
            json.writeNumberField("limit", limit);
            json.writeFieldName("samples");
            Json.array(json, samples, sample -> write(json, sample, kind));
        };
    }

    private static MetricKind kindOf(Directory directory, String family) {
        return directory.families(Optional.of(family)).stream()
                .map(Family::kind)
                .findFirst()
                .orElse(MetricKind.UNKNOWN);
    }

    /** For a name such as {@code x_bucket} or {@code x_total}, whose description is under {@code x}. */
    private static MetricKind kindOfEnclosingFamily(Directory directory, String metric) {
        boolean total = metric.endsWith("_total");
        String family = total ? metric.substring(0, metric.length() - "_total".length()) : Family.withoutSuffix(metric);
        MetricKind kind = family.equals(metric) ? MetricKind.UNKNOWN : kindOf(directory, family);
        return (total ? kind == MetricKind.COUNTER : Family.isComposite(kind)) ? kind : MetricKind.UNKNOWN;
    }

    /** Remote write 1.0 describes a family up to a minute after its first samples, so an unknown one may be a histogram. */
    private static LabelMatcher seriesOf(String metric, MetricKind kind) {
        List<String> suffixes = new ArrayList<>(List.of(""));
        if (Family.isComposite(kind) || kind == MetricKind.UNKNOWN) {
            suffixes.addAll(Family.SUFFIXES);
        } else if (kind == MetricKind.COUNTER) {
            suffixes.add("_total");
        }
        return LabelMatcher.oneOf(
                Labels.METRIC_NAME,
                suffixes.stream().map(suffix -> metric + suffix).toList());
    }

    private static void write(JsonGenerator json, Directory.SeriesSample sample, MetricKind kind) throws IOException {
        json.writeStartObject();
        json.writeNumberField("ts_ms", sample.timeMillis());
        Json.labels(json, "labels", sample.series());
        json.writeFieldName("value");
        if (Double.isFinite(sample.value())) {
            json.writeNumber(Json.value(sample.value()));
        } else {
            json.writeString(Json.value(sample.value()));
        }
        json.writeStringField("kind", describe(kind, sample.series()));
        json.writeEndObject();
    }

    private static String describe(MetricKind kind, Labels series) {
        String name = series.get(Labels.METRIC_NAME);
        String suffix = name.substring(Family.withoutSuffix(name).length());
        if (!series.get("quantile").isEmpty() && (kind == MetricKind.SUMMARY || kind == MetricKind.UNKNOWN)) {
            return "summary_quantile";
        }
        if (kind == MetricKind.UNKNOWN
                && suffix.equals("_bucket")
                && !series.get("le").isEmpty()) {
            return "histogram_bucket";
        }
        return kind.label() + (Family.isComposite(kind) ? suffix : "");
    }
}
