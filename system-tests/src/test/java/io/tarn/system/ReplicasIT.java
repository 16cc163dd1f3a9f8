package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.wire.Batch;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** A second ingest and gateway, as {@code tarn serve}, beside those of the stack. */
class ReplicasIT {
    private static Batch batch(int number) {
        return Tenant.batch(
                number, Series.of("paired", Labels.EMPTY, MetricKind.GAUGE, List.of(Sample.of(number + 1L, 1))));
    }

    private static double count(Tenant tenant) throws Exception {
        return tenant.query("count_over_time(paired[1h])", 3_000_000, "auto").value();
    }

    @Test
    void replicasShareTheirWorkAndOneLeavesWithoutFailingARequest() throws Exception {
        Stack stack = Stack.shared();
        int port = Peers.freePorts();
        Path settings = Files.writeString(stack.folder.resolve("replica.toml"), """
                ingest = { listen = '127.0.0.1:%d', drain_delay = '3s' }
                gateway = { listen = '127.0.0.1:%d', drain_delay = '3s' }
                """.formatted(port, port + 1));
        Path log = stack.folder.resolve("replica.log");
        Process replica = stack.serve("", settings, log);
        try {
            Tenant first = stack.tenant("paired");
            Tenant second = new Tenant("paired", port, port + 1);
            Tenant secondIngest = new Tenant("paired", port, port);
            Stack.eventually(() -> second.get("/-/ready").status() == 200
                    && secondIngest.get("/-/ready").status() == 200);
            first.store(batch(0));
            second.store(batch(1));
            second.store(batch(0));
            first.store(batch(1));
            assertThat(List.of(count(first), count(second))).containsOnly(2.0);

            byte[] line = "{\"streams\":[{\"stream\":{\"job\":\"late\"},\"values\":[[\"1\",\"last words\"]]}]}"
                    .getBytes(UTF_8);
            try (Socket upload = new Socket(InetAddress.getLoopbackAddress(), port);
                    EventClient stream = new EventClient(second, "/api/v1/logs/tail")) {
                String cursor = stream.next().cursor();
                upload.getOutputStream()
                        .write(("POST /loki/api/v1/push HTTP/1.1\r\nHost: localhost\r\nX-Scope-OrgID: paired\r\n"
                                        + "Content-Type: application/json\r\nContent-Length: " + line.length
                                        + "\r\n\r\n")
                                .getBytes(UTF_8));
                replica.toHandle().destroy();
                Stack.eventually(() -> secondIngest.get("/-/ready").body().equals("stopping\n"));
                Stack.eventually(() -> second.send(batch(1)).status() == 503);

                upload.getOutputStream().write(line);
                assertThat(new String(upload.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("HTTP/1.1 204");
                assertThat(replica.waitFor(1, TimeUnit.MINUTES)).isTrue();
                assertThat(replica.exitValue()).as(Files.readString(log)).isZero();
                try (EventClient resumed = new EventClient(first, "/api/v1/logs/tail", "after", cursor)) {
                    assertThat(resumed.nextMessages(1)).containsExactly("last words");
                }
            }
            stack.flush();
            assertThat(stack.sql("SELECT count(*) FROM samples WHERE tenant = 'paired'"))
                    .containsExactly("2");
            assertThat(log).content().contains("Stopped.").doesNotContain("ERROR");
        } finally {
            replica.destroyForcibly();
        }
    }
}
