package io.tarn.cli.stack;

import io.tarn.config.ConfigException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.List;

/** The stack's ports, counted from that of ingest. */
public record Ports(int ingest) {
    static final String HOST = "127.0.0.1";

    private static final List<String> USERS = List.of(
            "ingest", "the gateway", "Trino", "Flink's UI", "Kafka", "Kafka's controller", "S3", "Flink's blob server");
    private static final int HIGHEST_FIRST_PORT = 65_535 - 9;

    public Ports {
        if (ingest < 1 || ingest > HIGHEST_FIRST_PORT) {
            throw new ConfigException("--port must be from 1 to " + HIGHEST_FIRST_PORT);
        }
    }

    public static URI url(int port) {
        return URI.create("http://" + HOST + ":" + port);
    }

    @SuppressWarnings("AddressSelection") // The host is an address already.
    static InetSocketAddress address(int port) {
        return new InetSocketAddress(HOST, port);
    }

    public int gateway() {
        return ingest + 1;
    }

    public int trino() {
        return ingest + 2;
    }

    public int flink() {
        return ingest + 3;
    }

    int kafka() {
        return ingest + 4;
    }

    int kafkaController() {
        return ingest + 5;
    }

    int s3() {
        return ingest + 6;
    }

    int flinkBlobs() {
        return ingest + 7;
    }

    public void checkFree() throws IOException {
        for (int i = 0; i < USERS.size(); i++) {
            checkFree(ingest + i, USERS.get(i));
        }
    }

    public static void checkFree(int port, String user) throws IOException {
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(address(port));
        } catch (IOException e) {
            throw new IOException(
                    "port " + port + ", for " + user + ", is in use or not allowed; free it, or choose another --port",
                    e);
        }
    }
}
