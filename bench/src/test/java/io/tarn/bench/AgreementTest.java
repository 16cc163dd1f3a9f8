package io.tarn.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class AgreementTest {
    private static final Query QUERY = Query.instant("up", 0);

    private static byte[] answer(String job, String points) {
        return ("{'data':{'result':[{'metric':{'job':'" + job + "'},'values':[" + points + "]}]}}")
                .replace('\'', '"')
                .getBytes(UTF_8);
    }

    @Test
    void theLastDigitsMayDiffer() throws Exception {
        Agreement agreement = new Agreement();
        agreement.check(
                QUERY,
                answer("a", "[1,'0.3'],[2,'NaN'],[3,'+Inf']"),
                answer("a", "[1,'0.30000000000000004'],[2,'NaN'],[3,'+Inf']"));
        assertThat(agreement.points()).isEqualTo(3);
    }

    @Test
    void anotherValueStepOrSeriesFailsTheRun() {
        for (byte[] tarn : List.of(
                answer("a", "[1,'1.00001']"),
                answer("a", ""),
                answer("a", "[1,'1'],[2,'1']"),
                answer("b", "[1,'1']"))) {
            assertThatThrownBy(() -> new Agreement().check(QUERY, tarn, answer("a", "[1,'1']")))
                    .hasMessageStartingWith("Tarn has ");
        }
        assertThatThrownBy(() -> new Agreement().check(QUERY, answer("a", "[1,'1']"), answer("a", "[1,'+Inf']")))
                .hasMessageStartingWith("Tarn has ");
    }

    @Test
    void twoEmptyAnswersProveNothing() {
        assertThatThrownBy(() -> new Agreement().check(QUERY, answer("a", ""), answer("a", "")))
                .hasMessageStartingWith("Prometheus has no answer");
    }
}
