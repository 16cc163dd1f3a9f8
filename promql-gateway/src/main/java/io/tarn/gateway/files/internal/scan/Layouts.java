package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.files.internal.cache.SharedCache;
import io.tarn.gateway.files.internal.table.Group;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Gets the {@link Layout} of each row group of one read. Unsorted groups are copied whole and cached, as far as half of the
 * cache holds them; of the rest, only the read's own series are copied. For one thread.
 */
final class Layouts {
    /** A larger group that does not claim to be sorted is checked all the same, since that ends at the first row out of order. */
    private static final int MAX_UNCHECKED_ROWS = 1 << 20;

    /** A copied row takes about the memory of this many samples in a query. */
    private static final int SAMPLES_PER_ROW = 4;

    private record SortedKey(Group.Id group) implements SharedCache.Key<Optional<Layout>> {
        @Override
        public String location() {
            return group.location();
        }
    }

    private record CopiedKey(Group.Id group, List<Field> fields) implements SharedCache.Key<Layout> {
        @Override
        public String location() {
            return group.location();
        }
    }

    private final FileStore store;
    private final Wanted wanted;
    private final QueryContext context;
    private final AtomicLong roomForWholeCopies;
    private final AtomicLong ownRows = new AtomicLong();

    Layouts(FileStore store, Wanted wanted, QueryContext context) {
        this.store = store;
        this.wanted = wanted;
        this.context = context;
        this.roomForWholeCopies = new AtomicLong(store.data().maxBytes() / 2);
    }

    /** Whether all of its rows may have to be decoded. */
    static boolean mayNeedCopying(FileStore store, Candidate candidate) {
        return !candidate.group().file().entry().claimsOrder()
                && !store.data().contains(new CopiedKey(candidate.group().id(), candidate.paged()));
    }

    /** The bytes of the file that {@link #of} holds meanwhile, roughly. */
    static long bytesToLoad(Candidate candidate) {
        return candidate.group().file().entry().claimsOrder()
                ? Group.bytesOf(KeyRuns.chunksOf(candidate.group()))
                : candidate.allBlocks().bytes();
    }

    CompletableFuture<Layout> of(Candidate candidate) {
        Group group = candidate.group();
        if (!group.file().entry().claimsOrder() && group.size() <= MAX_UNCHECKED_ROWS) {
            return copied(candidate);
        }
        return store.index()
                .get(
                        new SortedKey(group.id()),
                        layout -> layout.map(Layout::heapBytes).orElse(0L),
                        () -> group.decode(SortedLayout.blocksOf(group), bytes -> SortedLayout.read(group, bytes)))
                .thenCompose(
                        sorted -> sorted.map(CompletableFuture::completedFuture).orElseGet(() -> copied(candidate)));
    }

    private CompletableFuture<Layout> copied(Candidate candidate) {
        Group group = candidate.group();
        List<Field> paged = candidate.paged();
        long bytes = CopiedLayout.mostBytes(group, paged);
        if (roomForWholeCopies.getAndUpdate(room -> room < bytes ? room : room - bytes) < bytes) {
            return group.decode(
                    candidate.allBlocks(), fetched -> CopiedLayout.read(group, paged, fetched, this::isWanted));
        }
        return store.data()
                .get(
                        new CopiedKey(group.id(), paged),
                        Layout::heapBytes,
                        () -> group.decode(
                                candidate.allBlocks(),
                                fetched -> CopiedLayout.read(group, paged, fetched, run -> true)))
                .thenApply(layout -> {
                    roomForWholeCopies.addAndGet(bytes - layout.heapBytes());
                    return layout;
                });
    }

    private boolean isWanted(KeyRuns run) {
        if (!run.tenant().equals(context.tenant()) || wanted.ids().find(run.high(), run.low()) < 0) {
            return false;
        }
        context.check();
        if (ownRows.addAndGet(run.end() - run.start()) > context.settings().maxSamples() / SAMPLES_PER_ROW) {
            throw new ReadRefusedException(
                    "it would hold more rows of files that are not compacted yet than query.max_samples allows");
        }
        return true;
    }
}
