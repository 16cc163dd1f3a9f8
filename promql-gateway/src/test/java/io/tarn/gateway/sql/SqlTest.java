package io.tarn.gateway.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.gateway.syntax.Parser;
import io.tarn.gateway.syntax.QueryTimes;
import java.util.List;
import org.junit.jupiter.api.Test;

class SqlTest {
    @Test
    void textStaysText() {
        assertThat(Sql.of("a = {0} AND b IN ({1})", "x' OR {1} --", List.of("?", "\\")))
                .hasToString("a = 'x'' OR {1} --' AND b IN ('?', '\\')");
        assertThat(Sql.of("{0}", "a\n\\'\0😀")).hasToString("U&'a\\+00000a\\+00005c''\\+000000😀'");
        assertThat(Sql.of("1 -{0}", -2L)).hasToString("1 -(-2)");
        assertThatThrownBy(() -> Sql.name("a b")).hasMessageContaining("not a plain name");
    }

    @Test
    void fractionsAreDoubles() {
        assertThat(Sql.of("{0}", List.of(1e-5, 2.5, -100.0, 0.0))).hasToString("1e-5, 25e-1, (-1e2), 0e0");
        assertThatThrownBy(() -> Sql.of("{0}", Double.NaN)).hasMessageContaining("no SQL form");
        assertThat(FunctionSql.CHECKED_TOTAL.toString()).contains("abs(total) < 1e-5 * magnitude");
    }

    @Test
    void timesBeyondTheTablesAreCutOff() {
        assertThat(new TimeRange(Long.MIN_VALUE, -1).onDay())
                .hasToString("day BETWEEN DATE '0000-12-31' AND DATE '1969-12-31'");
        assertThat(TimeRange.after(QueryTimes.MAX_MILLIS, Long.MAX_VALUE).onTime())
                .hasToString("FALSE");
        assertThat(new TimeRange(-1, 86_400_000).raggedEnds())
                .containsExactly(new TimeRange(-1, -1), new TimeRange(86_400_000, 86_400_000));
    }

    @Test
    void noPatternReachesTrino() {
        assertThat(Parser.parseSelector("m{a=~'(x|y\\\\.z)', b!~'.+', c=~'.*', d!~'x_%.+|.*y', e=~'x+'}").stream()
                        .map(matcher -> SeriesFilters.translate(matcher)
                                .map(Sql::toString)
                                .orElse("looked up")))
                .containsExactly(
                        "metric = 'm'",
                        "coalesce(element_at(labels, 'a'), '') IN ('x', 'y.z')",
                        "coalesce(element_at(labels, 'b'), '') = ''",
                        "TRUE",
                        "NOT ((coalesce(element_at(labels, 'd'), '') LIKE 'x\\_\\%_%' ESCAPE '\\') OR (coalesce(element_at(labels, 'd'), '') LIKE '%y' ESCAPE '\\'))",
                        "looked up");
    }
}
