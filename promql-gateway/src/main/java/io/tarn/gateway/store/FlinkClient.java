package io.tarn.gateway.store;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.config.JobSettings;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.status.Status;
import io.tarn.iceberg.rows.JobCounters;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Flink's REST API, as far as it concerns the ingest job. */
final class FlinkClient {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final URI url;
    private final Duration timeout;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    FlinkClient(URI url, Duration timeout) {
        this.url = url;
        this.timeout = timeout;
    }

    void askForCheckpoint() {
        for (JsonNode job : jobs()) {
            if (isRunning(job)) {
                call(request(job, "checkpoints").POST(HttpRequest.BodyPublishers.ofString("{}")));
            }
        }
    }

    Status.Job job() {
        // Flink also lists the jobs that have ended.
        Optional<JsonNode> job = jobs().stream()
                .max(Comparator.comparing(FlinkClient::isRunning)
                        .thenComparingLong(found -> found.path("start-time").asLong()));
        return new Status.Job(
                job.map(found -> found.path("state").asText()).orElse(Status.Job.MISSING),
                job.filter(FlinkClient::isRunning).flatMap(this::duplicatesOf));
    }

    private Optional<Long> duplicatesOf(JsonNode job) {
        return call(request(job, "accumulators"))
                .path("user-task-accumulators")
                .valueStream()
                .filter(counter -> counter.path("name").asText().equals(JobCounters.DUPLICATE_BATCHES))
                .map(counter -> counter.path("value").asLong())
                .findFirst();
    }

    private List<JsonNode> jobs() {
        return call(HttpRequest.newBuilder(url.resolve("/jobs/overview")))
                .path("jobs")
                .valueStream()
                .filter(job -> job.path("name").asText().equals(JobSettings.JOB_NAME)
                        && job.path("jid").asText().matches("[0-9a-f]+"))
                .toList();
    }

    private static boolean isRunning(JsonNode job) {
        return job.path("state").asText().equals(Status.Job.RUNNING);
    }

    private HttpRequest.Builder request(JsonNode job, String resource) {
        return HttpRequest.newBuilder(url.resolve("/jobs/" + job.path("jid").asText() + "/" + resource));
    }

    private JsonNode call(HttpRequest.Builder request) {
        // A request's own timeout does not cover the answer's body.
        CompletableFuture<HttpResponse<byte[]>> answer =
                client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        try {
            HttpResponse<byte[]> response = answer.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            if (response.statusCode() / 100 != 2) {
                throw new IOException("it answered " + response.statusCode());
            }
            return JSON.readTree(response.body());
        } catch (IOException | ExecutionException | TimeoutException e) {
            throw new QueryException(
                    QueryException.Kind.UNAVAILABLE,
                    "cannot ask Flink (job.flink_url): "
                            + requireNonNullElse(
                                    requireNonNullElse(e.getCause(), e).getMessage(), "no answer"),
                    e);
        } catch (InterruptedException e) {
            throw QueryException.interrupted(e);
        } finally {
            answer.cancel(true);
        }
    }
}
