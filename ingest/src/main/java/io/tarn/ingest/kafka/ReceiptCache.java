package io.tarn.ingest.kafka;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.Policy;
import com.github.benmanes.caffeine.cache.Ticker;
import io.tarn.wire.Hash128;
import java.time.Duration;
import java.util.Optional;

/** Receipts in memory. Each lasts for Kafka's retention: after that its batch may be lost, and a resend must be let in. */
final class ReceiptCache {
    private final Duration retention;
    private final Cache<Hash128, Hash128> contents;
    private final Policy.VarExpiration<Hash128, Hash128> lifetimes;

    ReceiptCache(int capacity, Duration retention, Ticker clock) {
        this.retention = retention;
        this.contents = Caffeine.newBuilder()
                .maximumSize(capacity)
                .ticker(clock)
                .expireAfter(Expiry.<Hash128, Hash128>creating((identity, content) -> retention))
                .build();
        this.lifetimes = contents.policy().expireVariably().orElseThrow();
    }

    Optional<Hash128> contentOf(Hash128 identity) {
        return Optional.ofNullable(contents.getIfPresent(identity));
    }

    /** The first receipt for an identity stands. A negative age, from a broker whose clock is ahead, counts as none. */
    void add(Receipt receipt, Duration age) {
        if (age.compareTo(retention) < 0) {
            Hash128 unused = lifetimes.putIfAbsent(
                    receipt.identity(), receipt.content(), age.isNegative() ? retention : retention.minus(age));
        }
    }
}
