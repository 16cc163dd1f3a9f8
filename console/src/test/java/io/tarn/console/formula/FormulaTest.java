package io.tarn.console.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    private static final Names NAMES = new Names(
            Map.of("n", Type.NUMBER, "gone", Type.NUMBER, "host", Type.TEXT, "seen", Type.TIME, "points", Type.SERIES),
            Set.of("who", "statistic"),
            Set.of("statistic"));
    private static final List<Row> ROWS = List.of(
            Row.EMPTY.with("n", 4).with("host", "web-1").with("seen", 7000).with("points", points(50, 10, 40, 20, 30)),
            Row.EMPTY.with("n", 1).with("host", "db-1").with("seen", 9000).with("points", points(1, Double.NaN, 3)),
            Row.EMPTY.with("host", "silent"));

    private static Points points(double... values) {
        Points.Builder points = new Points.Builder();
        IntStream.range(0, values.length).forEach(i -> points.add(i, values[i]));
        return points.build();
    }

    private static Scope scope(List<Row> rows) {
        return new Scope(rows, Map.of("who", "web-1", "statistic", "p80"), 10_000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1 + n * 2 - 6 / 3                   | 7.0
            10 - 3 - 2                          | 5.0
            -(1 + n) * 1e1                      | -50.0
            -0 == 0                             | true
            n / 0                               | null
            gone + 1                            | null
            gone > 1                            | null
            not gone > 1                        | true
            n > 5 and n > 0 or host == 'web-1'  | true
            host == $who                        | true
            contains(host, "eb-")               | true
            coalesce(gone, abs(-2.5))           | 2.5
            if(present(gone), 'yes', 'no')      | no
            age(seen)                           | 3.0
            count(points)                       | 5.0
            first(points) - last(points)        | 20.0
            sum(points)                         | 150.0
            mean(points)                        | 30.0
            median(points)                      | 30.0
            min(points) + max(points)           | 60.0
            p80(points)                         | 42.0
            p95(points)                         | 48.0
            p99(points)                         | 49.6
            $statistic(points)                  | 42.0
            """)
    void ofOneRow(String text, String value) {
        assertThat(String.valueOf(Formula.ofRow(text, NAMES).on(scope(ROWS.subList(0, 1)))))
                .isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            count()             | 3.0  | 0.0
            count(n)            | 2.0  | 0.0
            count(n > 2)        | 1.0  | 0.0
            sum(n) / count(n)   | 2.5  | null
            mean(n)             | 2.5  | null
            last(host)          | silent | null
            age(max(seen))      | 1.0  | null
            mean(max(points))   | 26.5 | null
            $statistic(n * 10)  | 34.0 | null
            """)
    void ofManyRowsAndOfNone(String text, String value, String ofNone) {
        Formula formula = Formula.ofGroup(text, NAMES);
        assertThat(String.valueOf(formula.on(scope(ROWS)))).isEqualTo(value);
        assertThat(String.valueOf(formula.on(scope(List.of())))).isEqualTo(ofNone);
    }

    @Test
    void seriesAreSummedUpTimeByTime() {
        Points sum = (Points) Formula.ofGroup("sum(points)", NAMES).on(scope(ROWS));
        assertThat(sum.values()).containsExactly(51, 10, 43, 20, 30);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            n + host          | + takes a number, not text
            n == host         | == after a number takes a number, not text
            points > 1        | not a series
            n and n           | and takes a flag
            max(n)            | max within one row takes a series, not a number
            if(n > 1, n, 'x') | if after a number
            abs()             | abs takes 1 argument
            eval('1')         | there is no function eval
            cpu               | there is no column cpu; there are gone, host, n, points, seen
            $nobody           | there is no variable nobody
            $who(points)      | $who is no variable of the kind statistic
            n n               | expected an operator or the end, not n
            (n                | expected ), not the end
            'open             | expected a column
            ``                | not the end
            """)
    void mistakesAreNamed(String text, String message) {
        assertThatThrownBy(() -> Formula.ofRow(text, NAMES))
                .isInstanceOf(FormulaException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aGroupHasNoSingleValue() {
        assertThatThrownBy(() -> Formula.ofGroup("n + 1", NAMES)).hasMessageContaining("write such as max(n)");
    }

    @Test
    void lengthAndDepthAreBounded() {
        assertThatThrownBy(() -> Formula.ofRow("-".repeat(501) + "n", NAMES)).hasMessageContaining("longer than 500");
        assertThatThrownBy(() -> Formula.ofRow("(".repeat(30) + "n" + ")".repeat(30), NAMES))
                .hasMessageContaining("deeper than 20");
    }
}
