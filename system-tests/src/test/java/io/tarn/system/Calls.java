package io.tarn.system;

import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Severity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Made-up request logs, sent as an agent's batches and as Loki pushes, with resends of each kind. */
final class Calls {
    private final Tenant tenant;
    private final Random random = new Random(9);
    private final List<Batch> sent = new ArrayList<>();
    private final List<List<Object>> pushed = new ArrayList<>();

    Calls(Tenant tenant) {
        this.tenant = tenant;
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private Labels attributes() {
        return Labels.of(
                "owner", pick("acme", "o'hara", ""),
                "server", pick("files", "search"),
                "tool", pick("read", "write", ""),
                "status", pick("200", "200", "204", "304", "429", "500"),
                "duration_ms",
                        random.nextInt(10) == 0
                                ? pick("", "350", "700")
                                : "" + (int) Math.exp(3 + 5 * random.nextDouble()),
                "model", pick("large", "small", "rare"),
                "user", "user-" + random.nextInt(20),
                "tokens", "" + random.nextInt(4000),
                "error", pick("", "", "", "ReadTimeout", "429"),
                "trace_id", Long.toHexString(random.nextLong()));
    }

    /** Few times, so that late records meet earlier ones in their slot and their millisecond. One in three is the edge itself. */
    private long nanosAround(long edgeMillis) {
        long[] offsets = {0, 0, 0, -1, 1, -7_000_000_000L, -20_000_000_000L, -4_000_000_000_000L, 9_000_000_000L};
        return edgeMillis * 1_000_000 + offsets[random.nextInt(offsets.length)];
    }

    /** Sends 240 new records. Several agents have a batch, so that both of Kafka's partitions get some. */
    void send(long edgeMillis) throws Exception {
        for (int agent = 0; agent < 4; agent++) {
            List<LogRecord> logs = Stream.generate(
                            () -> new LogRecord(nanosAround(edgeMillis), Severity.INFO, "", "call", attributes()))
                    .limit(25)
                    .toList();
            // Equal lines of an agent are two requests.
            List<LogRecord> twice = Stream.concat(logs.stream(), logs.stream()).toList();
            sent.add(new Batch(
                    new BatchKey("calls-" + agent, "boot", sent.size(), sent.size()),
                    Labels.of("job", "requests"),
                    List.of(),
                    twice,
                    List.of()));
            tenant.store(sent.get(sent.size() - 1));
        }
        Stream.generate(() -> List.<Object>of(
                        "" + nanosAround(edgeMillis), "call", attributes().toMap()))
                .limit(40)
                .forEach(pushed::add);
        tenant.push(Map.of("job", "requests"), pushed.subList(pushed.size() - 40, pushed.size()));
    }

    /** Batches go straight into Kafka, as from a replica that does not know them. Lines go in another request. */
    void resend(OtherReplica kafka) throws Exception {
        sent.forEach(batch -> kafka.append(tenant.name(), batch));
        List<List<Object>> shuffled = new ArrayList<>(pushed);
        Collections.shuffle(shuffled, random);
        tenant.push(Map.of("job", "requests"), shuffled);
    }
}
