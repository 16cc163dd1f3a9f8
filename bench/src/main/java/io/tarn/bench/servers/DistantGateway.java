package io.tarn.bench.servers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** A second gateway of a {@link TarnStack}, with an empty tail, whose every request to the bucket is delayed as real S3's are. */
public final class DistantGateway extends Server {
    /** Counted from the stack's first port. */
    private static final int BUCKET_OFFSET = 6;

    private final DelayingRelay relay;

    static DistantGateway start(List<String> launcher, Path stackFolder, int stackPort, String tenant, Duration delay)
            throws IOException, InterruptedException {
        DelayingRelay relay = new DelayingRelay(stackPort + BUCKET_OFFSET, delay);
        try {
            int port = freePort();
            Path folder = Files.createDirectories(stackFolder.resolve("distant"));
            Path settings = Files.writeString(folder.resolve("tarn.toml"), """
                    gateway.listen = "%s:%d"
                    s3.endpoint = "http://%1$s:%d"
                    reader.cache_folder = "cache"
                    tail.window = "0s"
                    """.formatted(HOST, port, relay.port()));
            List<String> command = new ArrayList<>(launcher);
            // The launcher's options keep a short command small, and would cripple a server.
            command.removeIf(word -> word.startsWith("-X"));
            command.addAll(List.of("serve", "gateway"));
            Files.readAllLines(stackFolder.resolve("data/config/files"))
                    .forEach(file -> command.add("--config=" + file));
            command.add("--config=" + settings);
            DistantGateway gateway = new DistantGateway(command, folder, port, relay);
            gateway.useTenant(tenant);
            return gateway;
        } catch (IOException e) {
            relay.close();
            throw e;
        }
    }

    private DistantGateway(List<String> command, Path folder, int port, DelayingRelay relay)
            throws IOException, InterruptedException {
        super("Tarn's second gateway", command, folder, port, port);
        this.relay = relay;
        awaitReady("/-/ready");
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Since it started. */
    public long bucketRequests() {
        return relay.requests();
    }

    @Override
    public boolean isTarn() {
        return true;
    }

    @Override
    public void settle() {
        // It stores nothing.
    }

    @Override
    public OptionalDouble bytesPerSample(long samples) {
        return OptionalDouble.empty();
    }

    @Override
    void release() {
        relay.close();
    }
}
