package io.tarn.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IdentityTest {
    /** Tables store this hash. The expected value is SHA-256 of the documented bytes, worked out with another tool. */
    @Test
    void seriesIdNeverChanges() {
        assertThat(Hash128.ofSeries(Labels.of("job", "api", "__name__", "up")).toHex())
                .isEqualTo("af88220262b28d958f291958f75da751");
    }

    @Test
    void textThatJoinsAlikeHashesApart() {
        assertThat(Stream.of(
                                Labels.of("a", "bc"),
                                Labels.of("ab", "c"),
                                Labels.of("a", "b", "c", "d"),
                                Labels.of("a", "b\0c\0d"))
                        .map(Hash128::ofSeries))
                .doesNotHaveDuplicates();
    }

    @Test
    void labelsIgnoreOrderAndEmptyValues() {
        assertThat(Labels.of("b", "2", "c", "", "a", "1")).isEqualTo(Labels.of("a", "1", "b", "2"));
        assertThat(Labels.of("a", "1", "b", "2").withAll(Labels.of("b", "3"))).hasToString("{a=\"1\", b=\"3\"}");
    }

    @Test
    void textSortsByItsUtf8Bytes() {
        assertThat(Labels.compareText("\uFFFD", "😀")).isNegative();
    }

    @Test
    void tenantIsPartOfABatchsIdentity() {
        BatchKey key = new BatchKey("agent", "boot", 1, 2);
        assertThat(key.identity("a"))
                .isNotEqualTo(key.identity("b"))
                .isEqualTo(new BatchKey("agent", "boot", 1, 2).identity("a"));
    }

    @Test
    void recordKeyKeepsSlashesInTheAgent() throws Exception {
        RecordKey key = new RecordKey("team", "rack/7");
        assertThat(key.encode()).asString(UTF_8).isEqualTo("1/team/rack/7");
        assertThat(RecordKey.decode(key.encode())).isEqualTo(key);
        assertThatThrownBy(() -> RecordKey.decode("2/team/agent".getBytes(UTF_8)))
                .hasMessageContaining("key is not 1/");
    }
}
