package io.tarn.ingest.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.wire.Hash128;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReceiptTest {
    private static final Receipt RECEIPT = new Receipt(new Hash128(1, 2), new Hash128(3, 4));

    private final AtomicLong nanos = new AtomicLong();
    private final ReceiptCache cache = new ReceiptCache(10, Duration.ofHours(24), nanos::get);

    @Test
    void theStoredFormNeverChanges() {
        assertThat(HexFormat.of().formatHex(RECEIPT.key())).isEqualTo("00000000000000010000000000000002");
        assertThat(HexFormat.of().formatHex(RECEIPT.value())).isEqualTo("0100000000000000030000000000000004");
        assertThat(Receipt.read(RECEIPT.key(), RECEIPT.value())).contains(RECEIPT);
    }

    @Test
    void aNewerOrForeignRecordIsNoReceipt() {
        byte[] newer = RECEIPT.value();
        newer[0] = 2;
        assertThat(Receipt.read(RECEIPT.key(), newer)).isEmpty();
        assertThat(Receipt.read(RECEIPT.key(), new byte[0])).isEmpty();
        assertThat(Receipt.read(null, RECEIPT.value())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, 24", "23, 1", "-5, 24"})
    void aReceiptLastsForWhatIsLeftOfTheRetention(int ageHours, int hoursLeft) {
        cache.add(RECEIPT, Duration.ofHours(ageHours));
        nanos.set(Duration.ofHours(hoursLeft).minusSeconds(1).toNanos());
        assertThat(cache.contentOf(RECEIPT.identity())).contains(RECEIPT.content());
        nanos.set(Duration.ofHours(hoursLeft).toNanos());
        assertThat(cache.contentOf(RECEIPT.identity())).isEmpty();
    }

    @Test
    void aReceiptOlderThanTheRetentionIsNotTakenUp() {
        cache.add(RECEIPT, Duration.ofHours(25));
        assertThat(cache.contentOf(RECEIPT.identity())).isEmpty();
    }

    @Test
    void theFirstReceiptStandsUntilItExpires() {
        Receipt other = new Receipt(RECEIPT.identity(), new Hash128(5, 6));
        cache.add(RECEIPT, Duration.ofHours(23));
        cache.add(other, Duration.ZERO);
        assertThat(cache.contentOf(RECEIPT.identity())).contains(RECEIPT.content());
        nanos.set(Duration.ofHours(1).toNanos());
        cache.add(other, Duration.ZERO);
        assertThat(cache.contentOf(RECEIPT.identity())).contains(other.content());
    }
}
