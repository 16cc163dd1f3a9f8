package io.tarn.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands before the stack's bucket, and refuses every data file as a policy for metadata alone would. */
final class MetadataOnlyBucket implements AutoCloseable {
    private static final String DENIAL = "<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>";

    final AtomicInteger denials = new AtomicInteger();
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    MetadataOnlyBucket(int bucketPort) throws IOException {
        threads.execute(() -> {
            try {
                while (true) {
                    Socket client = listener.accept();
                    Socket bucket = new Socket(InetAddress.getLoopbackAddress(), bucketPort);
                    threads.execute(() -> relay(client, bucket, true));
                    threads.execute(() -> relay(bucket, client, false));
                }
            } catch (IOException e) {
                threads.shutdown();
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** A request has no body, and arrives in one piece. */
    private void relay(Socket from, Socket to, boolean requests) {
        try (from;
                to) {
            InputStream in = from.getInputStream();
            byte[] buffer = new byte[1 << 16];
            for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
                if (requests && new String(buffer, 0, length, ISO_8859_1).contains(".parquet HTTP/")) {
                    denials.incrementAndGet();
                    from.getOutputStream()
                            .write(("HTTP/1.1 403 Forbidden\r\nContent-Length: " + DENIAL.length() + "\r\n\r\n"
                                            + DENIAL)
                                    .getBytes(ISO_8859_1));
                } else {
                    to.getOutputStream().write(buffer, 0, length);
                }
            }
        } catch (IOException e) {
            // One side has hung up, which ends both directions.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
