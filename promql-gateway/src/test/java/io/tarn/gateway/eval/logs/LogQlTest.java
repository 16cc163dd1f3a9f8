package io.tarn.gateway.eval.logs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.gateway.eval.Evaluator;
import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.Planner;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.gateway.syntax.Parser;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.gateway.syntax.SyntaxException;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogQlTest {
    private static final long SECOND = 1_000_000_000;

    private static Expression parse(String query) {
        return Parser.parseLogQl(query, QueryTimes.instant(0), 50);
    }

    static LogQuery lines(String query) {
        return ((Expression.Lines) parse(query)).query();
    }

    /** The result is the labels besides the stream's, and the text if it has changed. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '§', textBlock = """
        a b              ; |= 'a' != 'c' |~ 'B|b$' !~ '^b'                       ; {}
        a b              ; |= 'x' or 'b'                                         ; {}
        a b              ; != 'x' or 'b'                                         ; none
        GET /a 200       ; |> 'GET <_> 200' !> '<_> 500'                         ; {}
        GET  200         ; |> 'GET <_> 200'                                      ; none
        {"a":{"b c":1.50},"l":[1],"n":null,"job":"x","9":true} ; | json          ; {_9="true", a_b_c="1.50", job_extracted="x"}
        {"a":[{"b":"x"},{"b":2}],"c d":{"e":1}} ; | json f='a[1].b', g='["c d"]', h ; {f="2", g="{\\"e\\":1}"}
        plain            ; | json | drop __error_details__                       ; {__error__="JSONParserErr"}
        plain            ; | json | __error__=''                                 ; none
        plain            ; | json != 'x' | drop __error__                        ; {}
        a=1 b="x\\" y" c d= e"f g.h=u?v=w ; | logfmt                             ; {a="1", b="x\\" y", g_h="u?v=w"}
        a=1 e"f b=2      ; | logfmt --strict | drop __error_details__            ; {__error__="LogfmtParserErr", a="1"}
        a=1 b=2 c=3      ; | logfmt x='a', c                                     ; {c="3", x="1"}
        GET /a 200       ; | regexp '(?P<verb>[A-Z]+) .* (?P<code>[0-9]+)'       ; {code="200", verb="GET"}
        GET /a 200       ; | pattern '<verb> <_> <code>'                         ; {code="200", verb="GET"}
        GET /a           ; | pattern '<verb> <path> <code>'                      ; {path="/a", verb="GET"}
        t=0.3s s=1KiB n=-2 ; | logfmt | t == 300ms, s > 1KB n <= -2 | keep job   ; {}
        a=1 b=2          ; | logfmt | a=1 or a=5 and b=5 | keep job              ; {}
        a=1 b=2          ; | logfmt | (a=1 or a=5) and b=5                       ; none
        a=1              ; | logfmt | missing < 5                                ; none
        a=x              ; | logfmt | a > 5 | keep job | drop __error_details__  ; {__error__="LabelFilterErr"}
        a=1 b=2 c=3      ; | logfmt | drop a, b='9', c=~'[0-9]'                  ; {b="2"}
        a=1 b=2          ; | logfmt | line_format '{{ .b }} {{- .a}}: {{__line__}}{{.c}}' |= '21:' | keep job ; {} 21: a=1 b=2
        a=1 b=2          ; | logfmt | label_format c=a, b='{{.a}}{{.b}}'         ; {b="12", c="1"}
        a                ; | detected_level='warn'                               ; {detected_level="warn"}
        """)
    void stagesDoWhatTheyDoInLoki(String text, String stages, String expected) {
        String result = EventSearch.of(lines("{job='api'} " + stages))
                .apply(MemoryEvents.pushed(0, text))
                .map(line -> line.labels().without("job") + (line.text().equals(text) ? "" : " " + line.text()))
                .orElse("none");
        assertThat(result).isEqualTo(expected);
    }

    @Test
    void attributesAreLabelsUnderNamesThatAQueryCanSpell() {
        assertThat(EventSearch.of(lines("{job='api'} | http_method='GET'"))
                        .apply(MemoryEvents.pushed(0, "", "http.method", "GET", "job", "own"))
                        .orElseThrow()
                        .labels())
                .isEqualTo(Labels.of("job", "api", "http_method", "GET", "job_extracted", "own"));
    }

    @Test
    void aNullInTheLineLeavesAnAttributeAlone() {
        assertThat(EventSearch.of(lines("{job='api'} | json | id='7'"))
                        .apply(MemoryEvents.pushed(0, "{\"id\":null}", "id", "7")))
                .isPresent();
    }

    @Test
    void aLineCannotGrowWithoutBound() {
        LogQuery doubling = lines("{job='api'}" + " | line_format '{{__line__}}{{__line__}}'".repeat(40));
        assertThatThrownBy(() -> EventSearch.of(doubling).apply(MemoryEvents.pushed(0, "x")))
                .hasMessageContaining("characters longer");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '§', textBlock = """
        {a='b'} | unpack                                   ; 1:11: parse error: the stage "unpack" is not supported
        {a='b'} | decolorize                               ; "decolorize" is not supported
        {a='b'} |= ip('10.0.0.0/8')                        ; ip() filter is not supported
        {a='b'} | c = ip('10.0.0.1')                       ; ip() filter is not supported
        {a='b'} | logfmt --keep-empty                      ; --keep-empty is not supported
        {a='b'} | line_format '{{ .a | upper }}'           ; "{{ .a | upper }}" is not supported
        rate_counter({a='b'} | unwrap c [1m])              ; "rate_counter" is not supported
        approx_topk(1, rate({a='b'}[1m]))                  ; "approx_topk" is not supported
        {a=~'.*'}                                          ; at least one non-empty matcher
        {a='b'} | regexp '(x)'                             ; needs a named group
        {a='b'} | pattern '<a><b>'                         ; some text between them
        {a='b'} |~ '('                                     ; invalid regular expression
        {a='b'} | c > 5 parsecs                            ; unexpected "parsecs"
        {a='b'} | unwrap c                                 ; unwrap belongs inside
        sum({a='b'})                                       ; a function such as count_over_time
        sum_over_time({a='b'}[1m])                         ; needs | unwrap
        count_over_time({a='b'} | unwrap c [1m])           ; takes no unwrap
        rate({a='b'}[1m]) by (a)                           ; takes no grouping
        max_over_time({a='b'} | unwrap c | json [1m])      ; only label filters can follow
        """)
    void theRestIsRefusedByName(String query, String message) {
        assertThatThrownBy(() -> parse(query))
                .isInstanceOf(SyntaxException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aDamagedQueryIsReadOrRefused() {
        Random random = new Random(1);
        String sound =
                "sum by(a)(quantile_over_time(0.5,({a='b'} |~ 'x' or 'y'|json c='d[0]'|e>5s,(f='g')|label_format h='{{.i}}'|pattern '<j> k'|unwrap bytes(l))[1m] offset 1m)by(a))/2";
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            int at = random.nextInt(sound.length());
            try {
                parse(sound.substring(0, at)
                        + sound.charAt(random.nextInt(sound.length()))
                        + sound.substring(Math.min(sound.length(), at + random.nextInt(4))));
            } catch (SyntaxException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 19_999);
    }

    /** At 10, 20 and 30 s. One line is pending, one committed twice, and one both. */
    private static String evaluate(String query) {
        MemoryEvents tables = new MemoryEvents();
        Collections.addAll(
                tables.rows,
                MemoryEvents.pushed(0, "n=100 k=a"),
                MemoryEvents.pushed(1, "n=4 k=a"),
                MemoryEvents.pushed(1, "n=4 k=a"),
                MemoryEvents.pushed(10 * SECOND, "n=2 k=é"),
                MemoryEvents.pushed(10 * SECOND + 1, "n=9 k=a"));
        List<Event> pending = List.of(tables.rows.get(4), MemoryEvents.pushed(15 * SECOND, "k=a t=1m"));
        QueryTimes times = new QueryTimes(10_000, 30_000, 10_000);
        try (QueryContext context = MemoryEvents.context()) {
            Plan plan = new Planner(times, Duration.ZERO, Duration.ZERO).plan(parse(query.replace("@", "{job='api'}")));
            EventReader reader = new EventReader(tables, (kind, onlyPending) -> List.of(pending), context);
            return ((QueryResult.Steps) Evaluator.evaluate(
                            plan, times, new MemoryStorage().storage(context), reader::evaluate, context))
                    .series().stream().map(StepSeries::toString).collect(joining(" "));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '§', textBlock = """
        count_over_time(@[10s])                                            ; {job="api"} 2.0 2.0
        count_over_time(@[20s])                                            ; {job="api"} 3.0 4.0 2.0
        count_over_time(@[1s])                                             ; {job="api"} 1.0
        count_over_time(@[10s] offset 10s)                                 ; {job="api"} 1.0 2.0 2.0
        count_over_time(@[10s] |= 'k=a')                                   ; {job="api"} 1.0 2.0
        rate((@ |= 'n=')[10s])                                             ; {job="api"} 0.2 0.1
        bytes_over_time(@[10s])                                            ; {job="api"} 15.0 15.0
        sum(rate(@ | json [10s]))                                          ; {} 0.2 0.2
        min_over_time(@ |= 'n=9' | logfmt | unwrap n [10s]) by (n)         ; {n="9"} _ 9.0
        sum(bytes_rate(@[10s])) * 2                                        ; {} 3.0 3.0
        absent_over_time(@[10s])                                           ; {job="api"} _ _ 1.0
        sum by (k) (count_over_time(@ | logfmt [10s]))                     ; {k="a"} 1.0 2.0 {k="é"} 1.0
        topk(1, sum without (n, t, job) (count_over_time(@ | logfmt [20s]))) ; {k="a"} 2.0 3.0 2.0
        sum_over_time(@ | logfmt n | unwrap n [20s])                       ; {job="api"} 106.0 15.0 9.0
        rate(@ | logfmt n | unwrap n [10s])                                ; {job="api"} 0.6 0.9
        avg_over_time(@ | logfmt | unwrap n [20s]) by (k)                  ; {k="a"} 52.0 6.5 9.0 {k="é"} 2.0 2.0
        min_over_time(@ | logfmt | unwrap n [10s]) by ()                   ; {} 2.0 9.0
        max_over_time(@ | logfmt | unwrap n [10s]) by ()                   ; {} 4.0 9.0
        first_over_time(@ | logfmt | unwrap n [20s]) by ()                 ; {} 100.0 4.0 9.0
        last_over_time(@ | logfmt | unwrap n [20s]) by ()                  ; {} 2.0 9.0 9.0
        stddev_over_time(@ | logfmt | unwrap n [10s]) by ()                ; {} 1.0 0.0
        quantile_over_time(0.25, @ | logfmt | unwrap n [10s]) by ()        ; {} 2.5 9.0
        sum(sum_over_time(@ | logfmt | unwrap duration(t) [10s]))          ; {} _ 60.0
        sum(sum_over_time(@ | logfmt | unwrap k | __error__='' [10s])) or vector(0) ; {} 0.0 0.0 0.0
        """)
    void metricQueriesCountEachLineOnce(String query, String expected) {
        assertThat(evaluate(query)).isEqualTo(expected);
    }

    @Test
    void aLineThatFailedAStageFailsAMetricQuery() {
        assertThatThrownBy(() -> evaluate("sum by (k) (rate(@ | json [10s]))"))
                .hasMessageContaining("pipeline error: JSONParserErr");
    }
}
