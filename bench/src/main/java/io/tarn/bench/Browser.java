package io.tarn.bench;

import io.tarn.bench.servers.Server;
import io.tarn.bench.servers.Workers;
import java.io.IOException;
import java.util.List;

/** Sends the queries of one page at once. */
final class Browser {
    /** As many as a browser opens. */
    private static final int CONNECTIONS = 6;

    private Browser() {}

    /** The answers, in the order of the queries. */
    static List<byte[]> load(Server server, List<Query> queries) throws IOException, InterruptedException {
        if (queries.size() == 1) {
            return List.of(server.get(queries.get(0).path()));
        }
        byte[][] answers = new byte[queries.size()][];
        try (Workers connections = new Workers(CONNECTIONS)) {
            for (int i = 0; i < answers.length; i++) {
                int panel = i;
                connections.start(
                        () -> answers[panel] = server.get(queries.get(panel).path()));
            }
            connections.await();
        }
        return List.of(answers);
    }
}
