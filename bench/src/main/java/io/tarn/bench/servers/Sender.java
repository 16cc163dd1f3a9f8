package io.tarn.bench.servers;

import io.tarn.bench.data.Spool;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Sends a spool to a store, four requests at a time. */
public final class Sender {
    private static final int CONNECTIONS = 4;

    private Sender() {}

    /** As fast as the store takes it. */
    public static void send(Spool spool, Server server) throws IOException, InterruptedException {
        send(spool, server, Double.POSITIVE_INFINITY);
    }

    public static void send(Spool spool, Server server, double samplesPerSecond)
            throws IOException, InterruptedException {
        long start = System.nanoTime();
        long sent = 0;
        try (InputStream in = Files.newInputStream(spool.file());
                Workers workers = new Workers(CONNECTIONS)) {
            for (List<Spool.Request> round : spool.rounds()) {
                for (Spool.Request request : round) {
                    byte[] body = in.readNBytes(request.bytes());
                    TimeUnit.NANOSECONDS.sleep(
                            start + (long) (1e9 * (double) sent / samplesPerSecond) - System.nanoTime());
                    workers.start(() -> server.write(body));
                    sent += request.samples();
                }
                workers.await();
            }
        }
    }
}
