package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.Gateway;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LiveStreamsIT {
    private static final String TAIL = "/api/v1/logs/tail";

    private final long now = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    private Stack stack;
    private long sequence;

    @BeforeEach
    void start() throws Exception {
        stack = Stack.shared();
    }

    private void send(Tenant tenant, String... messages) throws Exception {
        long time = now + sequence * 10_000;
        tenant.store(Logs.batch(
                sequence++,
                IntStream.range(0, messages.length)
                        .mapToObj(i -> Logs.line(time + i, messages[i]))
                        .toList()));
    }

    @Test
    void aStreamResumesWithinABatchAndOnAGatewayThatNeverHeldIt() throws Exception {
        Tenant tenant = stack.tenant("followed");
        send(tenant, "keep 1", "keep 2", "drop", "keep 3");
        String[] many =
                IntStream.range(0, 1200).mapToObj(i -> "keep\n\ndata: " + i).toArray(String[]::new);
        EventClient.Sent first;
        try (EventClient client = new EventClient(tenant, TAIL, "contains", "keep", "limit", 2)) {
            EventClient.Sent snapshot = client.next();
            assertThat(snapshot.name()).isEqualTo("log_tail_snapshot");
            assertThat(snapshot.messages()).containsExactly("keep 2", "keep 3");
            send(stack.tenant("followed-too"), "keep out");
            for (String other : List.of("drop 1", "drop 2")) {
                tenant.push(Map.of("job", "a"), List.of(List.of("1", "keep once"), List.of("1", other)));
            }
            assertThat(client.nextMessages(1)).containsExactly("keep once");
            send(tenant, many);
            first = client.next();
        }
        List<String> rest = List.of(many).subList(first.messages().size(), many.length);
        assertThat(rest).hasSize(700);
        stack.flush();
        try (Gateway second = stack.gateway("tail.window = '0s'\nquery.max_streams = 1")) {
            for (Tenant reader : List.of(tenant, tenant.via(second))) {
                try (EventClient client = new EventClient(reader, TAIL, "contains", "keep", "after", first.cursor())) {
                    assertThat(client.nextMessages(rest.size())).startsWith(rest.toArray(String[]::new));
                    send(tenant, "keep on " + reader.gatewayPort());
                    while (!client.nextMessages(1).contains("keep on " + reader.gatewayPort())) {
                        assertThat(reader).isNotEqualTo(tenant);
                    }
                    if (!reader.equals(tenant)) {
                        assertThat(reader.get("/api/v1/changes").body()).contains("query.max_streams");
                    }
                }
            }
            // The place is free again once the gateway has noticed.
            Stack.eventually(() -> tenant.via(second).get(TAIL, "after", "!").status() == 400);
        }
    }

    @Test
    void aSlowClientGetsAGapThatItsCursorRepairs() throws Exception {
        Tenant tenant = stack.tenant("slow");
        int lines = 200;
        List<String> seen = new ArrayList<>();
        EventClient.Sent event;
        try (EventClient client = new EventClient(tenant, TAIL)) {
            client.next();
            send(tenant, "first");
            client.nextMessages(1);
            // More than the sockets can hold.
            for (int i = 0; i < lines; i++) {
                send(tenant, i + " " + "x".repeat(200_000));
            }
            Thread.sleep(6000);
            for (event = client.next(); event.name().equals("log_tail_update"); event = client.next()) {
                seen.addAll(event.messages());
            }
            assertThat(event.name()).isEqualTo("log_tail_gap");
            send(tenant, "last");
            assertThat(client.nextMessages(1)).containsExactly("last");
        }
        try (EventClient client = new EventClient(
                tenant, TAIL, "after", event.data().path("after").asText())) {
            seen.addAll(client.nextMessages(lines + 1 - seen.size()));
        }
        assertThat(seen.stream().map(message -> message.split(" ", -1)[0]))
                .containsExactlyElementsOf(
                        Stream.concat(IntStream.range(0, lines).mapToObj(Integer::toString), Stream.of("last"))
                                .toList());
        stack.flush();
    }

    @Test
    void changesNameTheTenantsHostsAndMetrics() throws Exception {
        Tenant tenant = stack.tenant("changing");
        try (EventClient client = new EventClient(tenant, "/api/v1/changes")) {
            send(stack.tenant("changing-too"), "unseen");
            tenant.store(Tenant.batch(
                    100,
                    Series.of(
                            "load",
                            Labels.of("host", "db-1"),
                            MetricKind.GAUGE,
                            List.of(Sample.of(now / 1_000_000, 1)))));
            assertThat(client.next().data().toString())
                    .isEqualTo(
                            "{\"hosts\":[\"db-1\"],\"metrics\":[\"load\"],\"logs\":false,\"alerts\":false,\"truncated\":false}");
            send(tenant, "seen");
            assertThat(client.next().data().toString())
                    .startsWith("{\"hosts\":[\"web-1\"],\"metrics\":[],\"logs\":true");
        }
    }

    @Test
    void tarnLogsFollowsAcrossARestartOfTheGateway() throws Exception {
        Tenant tenant = stack.tenant("terminal");
        send(tenant, "\033[2Jone");
        Path output = stack.folder.resolve("follow.out");
        Process follower = Command.tarn("logs", "--follow", "--tenant", tenant.name(), "--port", stack.port)
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            Stack.eventually(() -> Files.readString(output).contains("one"));
            stack.kill("gateway");
            send(tenant, "two");
            Stack.eventually(() -> Files.readString(output).contains("two"));
            assertThat(Files.readAllLines(output))
                    .map(line -> line.substring(line.indexOf(' ')))
                    .containsExactly(" web-1 info app \\u001b[2Jone", " web-1 info app two");
        } finally {
            follower.destroy();
        }
        Stack.eventually(() -> tenant.get("/-/ready").status() == 200);
    }
}
