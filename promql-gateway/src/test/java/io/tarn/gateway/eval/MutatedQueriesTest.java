package io.tarn.gateway.eval;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.plan.PlanException;
import io.tarn.gateway.syntax.Aggregator;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.gateway.syntax.SyntaxException;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MutatedQueriesTest {
    private static final List<String> QUERIES = List.of(
            "sum by ( a ) ( rate ( m { a =~ \"x.*\" } [ 5m ] offset - 1m ) ) / on ( a ) group_left ( b ) m @ end ( )",
            "histogram_quantile ( 0.9 , label_replace ( m , \"le\" , \"$1\" , \"b\" , \"(.*)\" ) ) > bool scalar ( m )",
            "topk ( 2 , quantile_over_time ( time ( ) / 1e3 , ( - m ) [ 10m : step ( ) + 1 ] @ 60 ) ) or absent ( n ) unless hour ( )",
            "count_values without ( b ) ( \"v\" , sort_desc ( predict_linear ( m [ 1m * 2 ] , Inf ) ) ^ 0 % NaN )");

    @Test
    void aMutatedQueryIsAnsweredOrClearlyRefused() {
        MemoryStorage storage = new MemoryStorage();
        for (String value : List.of("1", "2", "+Inf")) {
            storage.add(new FlatSeries(
                    Labels.of("__name__", "m", "a", "x" + value, "b", value),
                    false,
                    0,
                    List.of(Sample.of(0, 1), Sample.of(30_000, 3), Sample.staleMarker(90_000)),
                    List.of()));
        }
        List<String> vocabulary =
                new ArrayList<>(List.of(String.join(" ", QUERIES).split(" ", -1)));
        Stream.of(Builtin.values()).forEach(function -> vocabulary.add(function.text()));
        Stream.of(Aggregator.values()).forEach(operator -> vocabulary.add(operator.text()));
        Random random = new Random(13);
        int answered = 0;
        for (int round = 0; round < 30_000; round++) {
            String[] words = QUERIES.get(round % QUERIES.size()).split(" ", -1);
            words[random.nextInt(words.length)] =
                    random.nextInt(8) == 0 ? "" : vocabulary.get(random.nextInt(vocabulary.size()));
            String query = String.join(" ", words);
            try (QueryContext context = new QueryContext("default", MemoryStorage.SETTINGS, Duration.ofMinutes(1))) {
                storage.evaluate(
                        query,
                        random.nextBoolean() ? QueryTimes.instant(60_000) : new QueryTimes(0, 120_000, 30_000),
                        context);
                answered++;
            } catch (SyntaxException | QueryException | PlanException e) {
                assertThat(e.getMessage()).isNotBlank();
            } catch (RuntimeException e) {
                throw new AssertionError(query, e);
            }
        }
        assertThat(answered).isGreaterThan(1000);
    }
}
