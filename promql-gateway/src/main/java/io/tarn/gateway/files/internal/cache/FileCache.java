package io.tarn.gateway.files.internal.cache;

import io.tarn.config.ReaderSettings;
import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.iceberg.internal.BucketReader;
import io.tarn.iceberg.internal.TableFile;
import io.tarn.lakefiles.internal.read.CorruptFileException;
import io.tarn.lakefiles.internal.read.FileBytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;

/** Gives ranges of files from memory, from local disk or from the bucket. Neighboring blocks come in one request. */
public final class FileCache implements AutoCloseable {
    private static final int MAX_BLOCKS_PER_REQUEST = 8;
    private static final int DISK_THREADS = 4;

    /** A disk that is slower than the bucket skips some blocks. */
    private static final int MAX_WAITING_WRITES = 256;

    private record Missing(Block block, CompletableFuture<byte[]> bytes) {}

    private final SharedCache memory;
    private final Optional<DiskCache> disk;
    private final Bucket bucket;
    private final ExecutorService diskReaders =
            Executors.newFixedThreadPool(DISK_THREADS, new DaemonThreads("cache-read"));
    private final ExecutorService diskWriter = Executors.newSingleThreadExecutor(new DaemonThreads("cache-write"));
    private final Semaphore writes = new Semaphore(MAX_WAITING_WRITES);
    private final AtomicLong fetchedBytes = new AtomicLong();

    public FileCache(ReaderSettings settings, SharedCache memory, Bucket bucket) {
        this.memory = memory;
        this.bucket = bucket;
        disk = settings.cacheFolder()
                .filter(folder -> settings.enabled() && settings.diskBytes() > 0)
                .map(folder -> new DiskCache(folder, settings.diskBytes()));
    }

    public long diskBytes() {
        return disk.map(DiskCache::bytes).orElse(0L);
    }

    /** From the bucket, since the gateway started. */
    public long fetchedBytes() {
        return fetchedBytes.get();
    }

    /** How much of these blocks only the bucket has. */
    public long uncachedBytes(TableFile file, Blocks blocks) {
        return Arrays.stream(blocks.toArray())
                .mapToObj(index -> Block.of(file, index))
                .filter(block -> !memory.contains(block) && !mayBeOnDisk(block))
                .mapToLong(Block::length)
                .sum();
    }

    private boolean mayBeOnDisk(Block block) {
        return disk.isPresent() && disk.get().mayHave(block);
    }

    public CompletableFuture<FileBytes> fetch(BucketReader reader, TableFile file, Blocks blocks) {
        int[] indexes = blocks.toArray();
        List<CompletableFuture<byte[]>> parts = new ArrayList<>(indexes.length);
        List<Missing> run = new ArrayList<>();
        for (int index : indexes) {
            Block block = Block.of(file, index);
            parts.add(memory.get(block, bytes -> bytes.length, () -> {
                if (mayBeOnDisk(block)) {
                    return fromDisk(reader, file, block);
                }
                if (run.size() == MAX_BLOCKS_PER_REQUEST
                        || (!run.isEmpty() && run.get(run.size() - 1).block.index() != index - 1)) {
                    request(reader, file, List.copyOf(run));
                    run.clear();
                }
                run.add(new Missing(block, new CompletableFuture<>()));
                return run.get(run.size() - 1).bytes;
            }));
        }
        if (!run.isEmpty()) {
            request(reader, file, run);
        }
        return CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> new Fetched(
                        indexes, parts.stream().map(CompletableFuture::join).toArray(byte[][]::new)));
    }

    private CompletableFuture<byte[]> fromDisk(BucketReader reader, TableFile file, Block block) {
        return CompletableFuture.supplyAsync(() -> disk.orElseThrow().read(block), diskReaders)
                .thenCompose(found -> {
                    Missing missing = new Missing(block, new CompletableFuture<>());
                    found.ifPresentOrElse(missing.bytes::complete, () -> request(reader, file, List.of(missing)));
                    return missing.bytes;
                });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failure reaches the future of each block.
    private void request(BucketReader reader, TableFile file, List<Missing> run) {
        long start = run.get(0).block.start();
        bucket.ask(file.location(), () -> {
                    byte[] bytes = new byte
                            [run.stream()
                                    .mapToInt(missing -> missing.block.length())
                                    .sum()];
                    reader.read(file, start, bytes);
                    fetchedBytes.addAndGet(bytes.length);
                    for (Missing missing : run) {
                        int from = (int) (missing.block.start() - start);
                        byte[] part = run.size() == 1
                                ? bytes
                                : Arrays.copyOfRange(bytes, from, from + missing.block.length());
                        keepOnDisk(missing.block, part);
                        missing.bytes.complete(part);
                    }
                    return true;
                })
                .exceptionally(failure -> {
                    run.forEach(missing -> missing.bytes.completeExceptionally(failure));
                    return false;
                });
    }

    private void keepOnDisk(Block block, byte[] bytes) {
        if (disk.isPresent() && writes.tryAcquire()) {
            diskWriter.execute(() -> {
                try {
                    disk.get().write(block, bytes);
                } finally {
                    writes.release();
                }
            });
        }
    }

    /** Completes once the disk has none of the file's blocks. It comes after the writes that are waiting. */
    public CompletableFuture<?> forgetOnDisk(String location) {
        return CompletableFuture.runAsync(() -> disk.ifPresent(found -> found.forget(location)), diskWriter);
    }

    /** The same for all files. */
    public CompletableFuture<?> clearDisk() {
        return CompletableFuture.runAsync(() -> disk.ifPresent(DiskCache::clear), diskWriter);
    }

    @Override
    public void close() {
        diskReaders.shutdown();
        diskWriter.shutdown();
    }

    /** Holds on to its blocks, whatever the cache evicts meanwhile. */
    private static final class Fetched implements FileBytes {
        private final int[] indexes;
        private final byte[][] blocks;

        Fetched(int[] indexes, byte[][] blocks) {
            this.indexes = indexes;
            this.blocks = blocks;
        }

        @Override
        public void copy(long offset, byte[] out, int at, int length) {
            for (int done = 0; done < length; ) {
                int found = Arrays.binarySearch(indexes, Block.indexOf(offset + done));
                int from = (int) ((offset + done) % Block.BYTES);
                if (found < 0 || from >= blocks[found].length) {
                    throw new CorruptFileException("a page lies where its index does not say");
                }
                int part = Math.min(length - done, blocks[found].length - from);
                System.arraycopy(blocks[found], from, out, at + done, part);
                done += part;
            }
        }
    }
}
