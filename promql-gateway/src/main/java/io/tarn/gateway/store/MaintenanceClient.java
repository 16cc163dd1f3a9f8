package io.tarn.gateway.store;

import io.tarn.config.KafkaSettings;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.sql.LakeProbe;
import io.tarn.iceberg.maintenance.RunRequest;
import io.tarn.iceberg.maintenance.TaskReport;
import io.tarn.iceberg.tables.Position;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.StringSerializer;

/** Asks the maintenance job for a run through Kafka, and waits for its record in the table of runs. */
final class MaintenanceClient {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final int SEND_MILLIS = 10_000;

    private final KafkaSettings kafka;
    private final LakeProbe lake;

    MaintenanceClient(KafkaSettings kafka, LakeProbe lake) {
        this.kafka = kafka;
        this.lake = lake;
    }

    List<TaskReport> run(boolean dryRun, QueryContext context) {
        RunRequest request = RunRequest.create(dryRun);
        send(request);
        String obstacle = "is the maintenance job running?";
        Optional<Position> searched = Optional.empty();
        while (!context.isStopped()) {
            LockSupport.parkNanos(POLL.toNanos());
            try {
                // Asking the catalog costs far less than asking Trino.
                Optional<Position> version = Optional.of(lake.runsVersion(context));
                List<TaskReport> reports =
                        version.equals(searched) ? List.of() : lake.reportsOf(request.runId(), context);
                if (!reports.isEmpty()) {
                    return reports;
                }
                searched = version;
            } catch (QueryException e) {
                obstacle = e.kind() == QueryException.Kind.UNAVAILABLE ? String.valueOf(e.getMessage()) : obstacle;
            }
        }
        throw new QueryException(
                QueryException.Kind.TIMEOUT,
                "the run " + request.runId() + " has not ended, and may still; " + obstacle);
    }

    private void send(RunRequest request) {
        Properties properties = kafka.clientProperties();
        properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, SEND_MILLIS);
        Producer<String, String> producer =
                new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
        try {
            producer.send(new ProducerRecord<>(kafka.maintenanceTopic(), request.format()))
                    .get(SEND_MILLIS, TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException | KafkaException e) {
            throw new QueryException(
                    QueryException.Kind.UNAVAILABLE,
                    "cannot write to the Kafka topic " + kafka.maintenanceTopic() + ": " + e,
                    e);
        } catch (InterruptedException e) {
            throw QueryException.interrupted(e);
        } finally {
            producer.close(Duration.ZERO);
        }
    }
}
