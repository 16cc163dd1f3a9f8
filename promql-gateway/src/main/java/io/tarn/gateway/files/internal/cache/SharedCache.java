package io.tarn.gateway.files.internal.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * Things of several kinds that are derived from files, within one budget of bytes. Queries that need the same thing at
 * once share its loading. A failure is not kept.
 */
public final class SharedCache {
    private static final int BYTES_PER_ENTRY = 300;

    /** Names a value of type {@code V}. */
    @SuppressWarnings("UnusedTypeParameter") // It ties a key to its value in the methods of the cache.
    public interface Key<V> {
        /** Of the file that the value comes from. */
        String location();
    }

    private record Entry(Object value, int bytes) {}

    private final long maxBytes;
    private final Cache<Key<?>, Entry> entries;
    private final Map<Key<?>, CompletableFuture<?>> loading = new ConcurrentHashMap<>();

    public SharedCache(long maxBytes) {
        this.maxBytes = maxBytes;
        entries = Caffeine.newBuilder()
                .maximumWeight(maxBytes)
                .<Key<?>, Entry>weigher((key, entry) -> entry.bytes)
                .executor(Runnable::run)
                .build();
    }

    public long maxBytes() {
        return maxBytes;
    }

    public long bytes() {
        return entries.policy().eviction().orElseThrow().weightedSize().orElseThrow();
    }

    public boolean contains(Key<?> key) {
        return entries.asMap().containsKey(key);
    }

    @SuppressWarnings({"unchecked", "FutureReturnValueIgnored"
    }) // The key's type is its value's, and failures reach the result.
    public <V> CompletableFuture<V> get(Key<V> key, ToLongFunction<V> bytesOf, Supplier<CompletableFuture<V>> load) {
        Entry known = entries.getIfPresent(key);
        if (known != null) {
            return CompletableFuture.completedFuture((V) known.value);
        }
        CompletableFuture<V> result = new CompletableFuture<>();
        CompletableFuture<?> earlier = loading.putIfAbsent(key, result);
        if (earlier != null) {
            return (CompletableFuture<V>) earlier;
        }
        CompletableFuture.completedFuture(key)
                .thenCompose(unused -> load.get())
                .thenApply(value -> {
                    long bytes = BYTES_PER_ENTRY + bytesOf.applyAsLong(value);
                    if (bytes <= Math.min(Integer.MAX_VALUE, maxBytes)) {
                        entries.put(key, new Entry(value, (int) bytes));
                    }
                    return value;
                })
                .whenComplete((value, failure) -> {
                    loading.remove(key);
                    if (failure == null) {
                        result.complete(value);
                    } else {
                        result.completeExceptionally(failure);
                    }
                });
        return result;
    }

    public void forget(String location) {
        entries.asMap().keySet().removeIf(key -> key.location().equals(location));
    }

    public void clear() {
        entries.invalidateAll();
    }
}
