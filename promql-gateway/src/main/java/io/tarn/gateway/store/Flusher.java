package io.tarn.gateway.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.config.JobSettings;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.tail.Topic;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits for the tables to catch up with the topic, asking Flink for checkpoints meanwhile if its address is known. */
final class Flusher {
    private static final Logger LOG = LoggerFactory.getLogger(Flusher.class);
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration BETWEEN_CHECKPOINTS = Duration.ofSeconds(2);

    private final Topic topic;
    private final Optional<URI> flinkUrl;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    Flusher(Topic topic, Optional<URI> flinkUrl) {
        this.topic = topic;
        this.flinkUrl = flinkUrl;
    }

    void flush(QueryContext context) {
        Map<Integer, Long> ends = null;
        long nextCheckpoint = System.nanoTime();
        String obstacle = "";
        while (!context.isStopped()) {
            try {
                Topic.State state = topic.state();
                ends = ends == null ? topic.offsets(state.partitions(), OffsetSpec.latest()) : ends;
                long behind = Topic.distance(state.committed(), ends);
                if (behind == 0) {
                    return;
                }
                obstacle = behind + " records are not committed; is the Flink job running?";
                if (System.nanoTime() - nextCheckpoint >= 0) {
                    flinkUrl.ifPresent(this::askForCheckpoint);
                    nextCheckpoint = System.nanoTime() + BETWEEN_CHECKPOINTS.toNanos();
                }
            } catch (QueryException e) {
                obstacle = String.valueOf(e.getMessage());
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        throw new QueryException(QueryException.Kind.TIMEOUT, "the flush timed out: " + obstacle);
    }

    private void askForCheckpoint(URI flink) {
        try {
            for (JsonNode job : call(HttpRequest.newBuilder(flink.resolve("/jobs/overview")))
                    .path("jobs")) {
                String id = job.path("jid").asText();
                if (job.path("name").asText().equals(JobSettings.JOB_NAME)
                        && job.path("state").asText().equals("RUNNING")
                        && id.matches("[0-9a-f]+")) {
                    call(HttpRequest.newBuilder(flink.resolve("/jobs/" + id + "/checkpoints"))
                            .POST(HttpRequest.BodyPublishers.ofString("{}")));
                }
            }
        } catch (IOException e) {
            LOG.debug("Flink took no request for a checkpoint, so the flush waits for a regular one", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private JsonNode call(HttpRequest.Builder request) throws IOException, InterruptedException {
        return new ObjectMapper()
                .readTree(client.send(
                                request.timeout(BETWEEN_CHECKPOINTS).build(), HttpResponse.BodyHandlers.ofByteArray())
                        .body());
    }
}
