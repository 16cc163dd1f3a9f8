package io.tarn.system;

import static io.tarn.system.Logs.batch;
import static io.tarn.system.Logs.line;
import static io.tarn.system.Logs.messages;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.wire.Alert;
import io.tarn.wire.Labels;
import io.tarn.wire.Limits;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The JSON API for logs and alerts, and {@code tarn logs}. */
class LogsIT {
    private final long now = TimeUnit.SECONDS.toNanos(System.currentTimeMillis() / 1000);
    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        stack = Stack.shared();
    }

    private static JsonNode page(Tenant tenant, String kind, Object... parameters) throws Exception {
        Answer answer = tenant.post("/api/v1/" + kind, parameters);
        assertThat(answer.status()).as(answer.body()).isEqualTo(200);
        assertThat(answer.json().path("partial").asBoolean(true))
                .as(answer.warnings().toString())
                .isFalse();
        return answer.json();
    }

    @Test
    void filtersAndAwkwardLinesGiveTheSameFromTheTailAndTheTables() throws Exception {
        Tenant tenant = stack.tenant("filtered");
        String largest = "é".repeat(Limits.DEFAULT.messageBytes() / 2);
        List<String> awkward = List.of(
                "it's \"quoted\"",
                "100% sure",
                "1000 sure",
                "a_b",
                "axb",
                "two\nlines\0",
                "back\\slash",
                "'; DROP TABLE logs_raw; --",
                largest);
        tenant.store(batch(
                0,
                IntStream.range(0, awkward.size())
                        .mapToObj(i -> line(now + i, awkward.get(i)))
                        .toList(),
                new Alert(now, "Down", Alert.State.FIRING, Labels.of("why", "x")),
                new Alert(now + 1, "Down", Alert.State.RESOLVED, Labels.EMPTY),
                new Alert(now + 2, "Slow", Alert.State.FIRING, Labels.EMPTY)));
        byte[] invalid =
                ("{\"streams\":[{\"stream\":{\"host\":\"db-1\",\"job\":\"pg\",\"level\":\"ERROR\"},\"values\":[[\""
                                + (now - 1) + "\",\"bad \u00ff byte\",{\"pid\":\"7\"}]]}]}")
                        .getBytes(StandardCharsets.ISO_8859_1);
        assertThat(tenant.push(invalid).status()).isEqualTo(204);
        stack.tenant("filtered-too").store(batch(0, List.of(line(now, "a_b of another tenant"))));

        for (String source : List.of("auto", "lake", "compacted")) {
            String from = source.equals("auto") ? "auto" : "lake";
            if (source.equals("lake")) {
                stack.flush();
            } else if (source.equals("compacted")) {
                assertThat(stack.tarn("maintain").text())
                        .containsPattern("logs_raw +compact")
                        .containsPattern("alerts_raw +compact");
            }
            assertThat(messages(page(tenant, "logs", "source", from, "host", "web-1", "order", "asc")))
                    .isEqualTo(awkward);
            for (String text : List.of("'s \"", "0%", "a_b", "o\nl", "\0", "\\", "'; DROP", largest)) {
                assertThat(messages(page(tenant, "logs", "source", from, "contains", text)))
                        .isEqualTo(awkward.stream()
                                .filter(line -> line.contains(text))
                                .toList());
            }
            assertThat(page(
                                    tenant,
                                    "logs",
                                    "source",
                                    from,
                                    "severity",
                                    "warning,error",
                                    "target",
                                    "pg",
                                    "contains",
                                    "\uFFFD")
                            .toString())
                    .isEqualTo(
                            "{'records':[{'time':'%s','host':'db-1','severity':'error','target':'pg','message':'bad \uFFFD byte','attributes':{'pid':'7'},'labels':{'host':'db-1','job':'pg','level':'ERROR'}}],'next_cursor':null,'partial':false}"
                                    .replace('\'', '"')
                                    .replace(
                                            "%s",
                                            Instant.ofEpochSecond(0, now - 1).toString()));
            assertThat(messages(page(
                            tenant,
                            "logs",
                            "source",
                            from,
                            "from",
                            Instant.ofEpochSecond(0, now + 3),
                            "to",
                            Instant.ofEpochSecond(0, now + 5))))
                    .containsExactly("axb", "a_b");
            assertThat(messages(page(tenant, "logs", "source", from, "from", 0, "to", now / 1_000_000)))
                    .containsExactly("bad \uFFFD byte");

            JsonNode firing = page(tenant, "alerts", "source", from, "state", "firing", "host", "web-1", "limit", 1);
            assertThat(firing.findValuesAsText("name")).containsExactly("Slow");
            JsonNode rest = page(
                    tenant,
                    "alerts",
                    "source",
                    from,
                    "state",
                    "firing",
                    "cursor",
                    firing.path("next_cursor").asText());
            assertThat(rest.at("/records/0/attributes/why").asText()).isEqualTo("x");
            assertThat(page(tenant, "alerts", "source", from, "name", "Down").findValuesAsText("state"))
                    .containsExactly("resolved", "firing");
        }

        assertThat(stack.tarn("logs", "--tenant", "filtered", "--contains", "lines", "--from", "1h")
                        .text())
                .endsWith(" web-1 info app two\\nlines\\u0000\n")
                .hasLineCount(1);
        assertThat(stack.tarn("logs", "--tenant", "filtered", "--order", "asc", "--limit", "0", "--format", "json")
                        .text())
                .hasLineCount(awkward.size() + 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"asc", "desc"})
    void pagingNeitherSkipsNorRepeatsBesideIngestAndCommits(String order) throws Exception {
        Tenant tenant = stack.tenant("paged-" + order);
        List<String> expected = new ArrayList<>();
        List<List<String>> pushed = IntStream.range(0, 90)
                .mapToObj(i -> List.of("" + (now - i % 3), "pushed " + i))
                .toList();
        for (int i = 0; i < 3; i++) {
            tenant.store(batch(
                    i,
                    IntStream.range(0, 30)
                            .mapToObj(j -> line(now - j % 3, "equal"))
                            .toList()));
            tenant.push(Map.of("job", "a"), pushed.subList(20 * i, 20 * i + 50));
            if (i == 0) {
                stack.flush();
            }
        }
        expected.addAll(Collections.nCopies(90, "equal"));
        pushed.forEach(value -> expected.add(value.get(1)));

        AtomicBoolean paging = new AtomicBoolean(true);
        FutureTask<Integer> ingest = new FutureTask<>(() -> {
            int sent = 0;
            for (; paging.get(); sent++) {
                tenant.push(
                        Map.of("job", "a"),
                        List.of(List.of("" + (now - sent % 3), "new " + sent), pushed.get(sent % pushed.size())));
                Thread.sleep(100);
            }
            return sent;
        });
        new Thread(ingest).start();
        List<String> seen = new ArrayList<>();
        List<Instant> times = new ArrayList<>();
        try {
            String cursor = "";
            int pages = 0;
            do {
                JsonNode page = page(tenant, "logs", "order", order, "limit", 17, "cursor", cursor);
                seen.addAll(messages(page));
                page.findValuesAsText("time").forEach(time -> times.add(Instant.parse(time)));
                cursor = page.path("next_cursor").asText("");
                if (++pages % 4 == 0) {
                    stack.flush();
                }
            } while (!cursor.isEmpty());
        } finally {
            paging.set(false);
        }
        assertThat(seen.stream().filter(message -> !message.startsWith("new")))
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThat(seen.stream().filter(message -> message.startsWith("new"))).doesNotHaveDuplicates();
        assertThat(times)
                .isSortedAccordingTo(order.equals("asc") ? Comparator.naturalOrder() : Comparator.reverseOrder());
        int added = ingest.get();
        stack.flush();
        assertThat(stack.sql("SELECT count(*) FROM logs WHERE tenant = '" + tenant.name() + "'"))
                .containsExactly("" + (expected.size() + added));
    }

    @Test
    void withoutTrinoAnAnswerIsPartialOrRefused() throws Exception {
        Tenant tenant = stack.tenant("partial");
        tenant.store(batch(0, List.of(line(now, "in the tail"))));
        stack.whilePaused("trino", () -> {
            JsonNode page = tenant.get("/api/v1/logs", "timeout", "1s").json();
            assertThat(messages(page)).containsExactly("in the tail");
            assertThat(page.path("partial").asBoolean()).isTrue();
            assertThat(tenant.get("/loki/api/v1/query_range", "query", "{host='web-1'}", "timeout", "1s")
                            .status())
                    .isEqualTo(503);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "logs, cursor, xyz, next_cursor",
        "logs, order, up, asc or desc",
        "logs, severity, loud, critical",
        "logs, from, noon, RFC 3339",
        "logs, limit, 10001, query.max_lines",
        "alerts, state, on, resolved",
        "logs/tail, after, !, not a cursor"
    })
    void aWrongParameterIsNamed(String route, String name, String value, String cause) throws Exception {
        Answer answer = stack.tenant("wrong").get("/api/v1/" + route, name, value);
        assertThat(answer.status()).isEqualTo(400);
        assertThat(answer.json().path("error").asText()).contains('"' + name + '"', cause);
    }
}
