package io.tarn.gateway.files.internal.cache;

import io.tarn.config.ReaderSettings;
import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.gateway.eval.QueryContext;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The caches and threads that all of a gateway's reads of files share. */
public final class FileStore implements AutoCloseable {
    public static final int CORES = Runtime.getRuntime().availableProcessors();

    private final ReaderSettings settings;
    private final SharedCache data;
    private final SharedCache index;
    private final Bucket bucket = new Bucket();
    private final FileCache files;

    /** Its tasks never wait. Each query's {@link Pipeline} bounds what it has in the queue. */
    private final ExecutorService decoders = Executors.newFixedThreadPool(CORES, new DaemonThreads("decode"));

    public FileStore(ReaderSettings settings) {
        this.settings = settings;
        data = new SharedCache(settings.memoryBytes());
        index = new SharedCache(settings.indexBytes());
        files = new FileCache(settings, data, bucket);
    }

    public ReaderSettings settings() {
        return settings;
    }

    /** For ranges of files, and sorted copies of rows. */
    public SharedCache data() {
        return data;
    }

    /** For what tells where to find rows. */
    public SharedCache index() {
        return index;
    }

    public Bucket bucket() {
        return bucket;
    }

    public FileCache files() {
        return files;
    }

    public Executor decoders() {
        return decoders;
    }

    /** For a file that was found bad: it may have been damaged on its way, or be mended later. */
    public void forget(String location, QueryContext context) {
        context.await(files.forgetOnDisk(location));
        data.forget(location);
        index.forget(location);
    }

    public void clear() {
        files.clearDisk().join();
        data.clear();
        index.clear();
    }

    @Override
    public void close() {
        bucket.close();
        files.close();
        decoders.shutdown();
    }
}
