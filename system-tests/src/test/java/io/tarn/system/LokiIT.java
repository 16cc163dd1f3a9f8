package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.ingest.remotewrite.Proto;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Severity;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The requests of Grafana's Loki data source, and that SQL changes no answer. Grafana itself is not run. */
class LokiIT {
    private static final String API = "/loki/api/v1/";
    private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

    private final long end = System.currentTimeMillis() / 60_000 * MINUTE;
    private final long start = end - 30 * MINUTE;
    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        stack = Stack.shared();
    }

    private Answer ask(Tenant tenant, String route, Object... more) throws Exception {
        return tenant.get(
                API + route,
                Stream.concat(Stream.of(more), Stream.of("start", start, "end", end))
                        .toArray());
    }

    private static String plain(JsonNode json) {
        return json.toString().replace('"', '\'');
    }

    @Test
    void grafanasRequestsAreAnswered() throws Exception {
        Tenant tenant = stack.tenant("loki");
        long time = end - MINUTE + 7;
        Proto entry = new Proto()
                .message(1, new Proto().number(1, time / 1_000_000_000).number(2, 7))
                .text(2, "{\"status\":500}")
                .message(3, new Proto().text(1, "trace_id").text(2, "t1"));
        assertThat(tenant.push(
                                new Proto()
                                        .message(
                                                1,
                                                new Proto()
                                                        .text(1, "{job=\"api\", level=\"error\"}")
                                                        .message(2, entry))
                                        .toBody(),
                                "Content-Type",
                                "application/x-protobuf")
                        .status())
                .isEqualTo(204);
        tenant.store(Logs.batch(0, List.of(Logs.line(time + 1, "took=5ms"), Logs.line(end, "at the end"))));

        assertThat(tenant.get(
                                API + "query",
                                "query",
                                "vector(1)+vector(1)",
                                "time",
                                4_000_000_000L,
                                "direction",
                                "backward")
                        .value())
                .isEqualTo(2);
        for (String source : List.of("auto", "lake")) {
            assertThat(plain(ask(
                                    tenant,
                                    "query_range",
                                    "source",
                                    source,
                                    "query",
                                    "{level=~\".+\"} |= ``",
                                    "step",
                                    "2000ms",
                                    "limit",
                                    1000,
                                    "direction",
                                    "backward")
                            .data()))
                    .isEqualTo(
                            "{'resultType':'streams','result':[{'stream':{'host':'web-1','level':'info','severity':'info','target':'app'},'values':[['"
                                    + (time + 1) + "','took=5ms']]},"
                                    + "{'stream':{'job':'api','level':'error','trace_id':'t1'},'values':[['" + time
                                    + "','{\\'status\\':500}']]}]}");
            assertThat(ask(
                                    tenant,
                                    "query_range",
                                    "source",
                                    source,
                                    "step",
                                    "60000ms",
                                    "query",
                                    "sum by (level, detected_level) (count_over_time({level=~\".+\"} | drop __error__[1m]))")
                            .points())
                    .isEqualTo(Map.of(
                            "{detected_level=\"error\", level=\"error\"}@" + end / 1_000_000,
                            1.0,
                            "{detected_level=\"info\", level=\"info\"}@" + end / 1_000_000,
                            2.0));
            assertThat(tenant.get(
                                    API + "query",
                                    "source",
                                    source,
                                    "time",
                                    end,
                                    "query",
                                    "sum(sum_over_time({job=\"api\"} | json | unwrap status [5m]))")
                            .value())
                    .isEqualTo(500);
            assertThat(plain(ask(tenant, "labels", "source", source).data()))
                    .isEqualTo("['host','job','level','severity','target']");
            assertThat(plain(ask(tenant, "label/level/values", "source", source, "query", "{job=\"api\"}")
                            .data()))
                    .isEqualTo("['error']");
            assertThat(plain(ask(tenant, "series", "source", source, "match[]", "{job=\"api\"}")
                            .data()))
                    .isEqualTo("[{'job':'api','level':'error'}]");
            assertThat(plain(ask(tenant, "index/stats", "source", source, "query", "{level=~\".+\"}")
                            .json()))
                    .isEqualTo("{'streams':2,'chunks':2,'bytes':22,'entries':2}");
            assertThat(plain(ask(tenant, "detected_fields", "source", source, "query", "{level=~\".+\"}", "limit", 1000)
                            .json()))
                    .isEqualTo(
                            "{'fields':[{'label':'status','type':'int','cardinality':1,'parsers':['json']},{'label':'took','type':'duration','cardinality':1,'parsers':['logfmt']},{'label':'trace_id','type':'string','cardinality':1,'parsers':null}]}");
            assertThat(plain(ask(tenant, "detected_field/took/values", "source", source, "query", "{host=\"web-1\"}")
                            .json()))
                    .isEqualTo("{'values':['5ms']}");
            stack.flush();
        }
        assertThat(plain(ask(stack.tenant("loki-too"), "labels").data())).isEqualTo("[]");

        Answer refused = ask(tenant, "query_range", "query", "{job=\"api\"} | unpack");
        assertThat(refused.status()).isEqualTo(400);
        assertThat(refused.body()).startsWith("invalid parameter").contains("\"unpack\" is not supported");
        assertThat(tenant.get(API + "query", "query", "{job=\"api\"}").status()).isEqualTo(400);
        assertThat(tenant.get(API + "tail", "query", "{job=\"api\"}").body()).contains("WebSocket");

        BlockingQueue<String> frames = new LinkedBlockingQueue<>();
        WebSocket socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .header("X-Scope-OrgID", tenant.name())
                .buildAsync(
                        URI.create("ws://127.0.0.1:" + tenant.gatewayPort() + API + "tail?"
                                + Tenant.form("query", "{job=\"api\"} != \"noise\"")
                                        .replace("+", "%20")),
                        new WebSocket.Listener() {
                            @Override
                            public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
                                frames.add(text.toString());
                                return WebSocket.Listener.super.onText(from, text, last);
                            }
                        })
                .get();
        try {
            assertThat(frames.poll(1, TimeUnit.MINUTES)).contains("\"trace_id\":\"t1\"");
            tenant.push(Map.of("job", "api"), List.of(List.of("" + end, "noise"), List.of("" + end, "live")));
            assertThat(frames.poll(1, TimeUnit.MINUTES))
                    .isEqualTo(
                            "{\"streams\":[{\"stream\":{\"job\":\"api\"},\"values\":[[\"" + end + "\",\"live\"]]}]}");
        } finally {
            socket.abort();
        }
    }

    private static <T> T oneOf(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The same lines for the same seed. Their times crowd around the edges of windows. */
    private void send(Tenant tenant, int seed) throws Exception {
        Random random = new Random(seed);
        List<String> texts = List.of(
                "n=1 k=a ERROR",
                "n=25 k=\"it's\" error",
                "{\"n\":3,\"k\":\"\\u0061\"}",
                "100% a_b",
                "1000 axb\nO\u212A",
                "took 15ms",
                "é",
                "");
        List<Labels> attributes =
                List.of(Labels.EMPTY, Labels.of("k", "a"), Labels.of("http.code", "500", "job", "own"));
        List<LogRecord> logs = Stream.generate(() -> new LogRecord(
                        start
                                + random.nextInt(31) * MINUTE
                                + oneOf(random, List.of(0L, 1L, -1L, 1000L, 999_999L, 7_000_000_000L)),
                        oneOf(random, List.of(Severity.UNKNOWN, Severity.ERROR)),
                        oneOf(random, List.of("", "app")),
                        oneOf(random, texts),
                        oneOf(random, attributes),
                        oneOf(
                                random,
                                List.of(
                                        Labels.of("job", "api"),
                                        Labels.of("job", "a'%", "host", "web-2"),
                                        Labels.of("job", "db", "level", "x", "instance", "web-1")))))
                .limit(150)
                .toList();
        tenant.store(Logs.batch(seed, logs));
        for (Map.Entry<Labels, List<LogRecord>> stream :
                logs.stream().collect(Collectors.groupingBy(LogRecord::stream)).entrySet()) {
            List<List<Object>> values = new ArrayList<>(stream.getValue().stream()
                    .map(log -> List.<Object>of(
                            "" + log.timeNanos(),
                            log.message(),
                            log.attributes().toMap()))
                    .toList());
            // In another order each time, so that the job cannot tell a repeat.
            Collections.shuffle(values);
            tenant.push(stream.getKey().toMap(), values);
        }
    }

    private List<String> queries() {
        Random random = new Random(1);
        List<String> selectors = List.of(
                "{job=~'.+'}",
                "{job=~'.+'}",
                "{host='web-1'}",
                "{host=~'web-[12]'}",
                "{job=~'a.*', host!='web-2'}",
                "{job=\"a'%\"}",
                "{level='error'}",
                "{job=~'.+', severity='', target!='app'}");
        List<String> stages = List.of(
                "",
                "",
                "|= '0%'",
                "!= 'a_b'",
                "|= `'` or 'é'",
                "|~ '(?i)error|ok'",
                "!~ '(?i)error'",
                "|~ 'took \\\\d+ms'",
                "!~ 'n=\\\\d |é'",
                "|~ 'axb.O'",
                "|> 'n=<_> ERROR'",
                "| k='a'",
                "| http_code > 400",
                "| job_extracted='own' or detected_level='error'",
                "| json | k='a' | drop __error__",
                "| logfmt | k=`it's`",
                "| drop k | k=''",
                "| line_format 'x{{.k}}' |= 'xa'",
                "| label_format k='b' | k='b'");
        List<String> forms = List.of(
                "@",
                "count_over_time(@[1m])",
                "sum by (k, http_code, detected_level) (bytes_over_time(@[2m30s]))",
                "sum without (job) (rate(@[10s] offset 1m))",
                "sum(count_over_time(@[1h]))");
        return IntStream.range(0, 3 * stages.size())
                .mapToObj(i -> forms.get(i % forms.size())
                        .replace("@", oneOf(random, selectors) + " " + stages.get(i % stages.size())))
                .toList();
    }

    private List<String> answers(Tenant tenant, String source) throws Exception {
        List<String> answers = new ArrayList<>();
        for (String query : queries()) {
            answers.add(query + ": "
                    + ask(tenant, "query_range", "query", query, "step", 60, "limit", 25, "source", source)
                            .data());
        }
        return answers;
    }

    /** While every line is pending, the gateway alone works the answers out. */
    @Test
    void theTablesAndTheTailTogetherGiveTheGatewaysOwnAnswers() throws Exception {
        Tenant moving = stack.tenant("loki-moving");
        send(moving, 1);
        send(moving, 2);
        stack.flush();
        send(moving, 2);
        send(moving, 3);
        Tenant pending = stack.tenant("loki-pending");
        for (int seed = 1; seed <= 3; seed++) {
            send(pending, seed);
        }
        List<String> expected = answers(pending, "auto");
        assertThat(expected.stream().filter(answer -> answer.contains("values")))
                .hasSizeGreaterThan(expected.size() * 3 / 4);
        assertThat(answers(moving, "auto")).containsExactlyElementsOf(expected);
        stack.flush();
        assertThat(answers(moving, "lake")).containsExactlyElementsOf(expected);
    }
}
