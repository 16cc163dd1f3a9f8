package io.tarn.cli;

import io.tarn.config.TarnConfig;
import io.tarn.gateway.Gateway;
import io.tarn.ingest.IngestServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "serve", description = "Runs ingest, the gateway or both, against your own Kafka and Trino.")
final class ServeCommand extends Subcommand {
    private enum Role {
        INGEST,
        GATEWAY
    }

    @Parameters(paramLabel = "ROLE", arity = "0..1", description = "ingest or gateway (default: both).")
    private @Nullable Role role;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A TOML file of settings. May be repeated; the last to set a key decides.")
    private List<Path> configs = new ArrayList<>();

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
        TarnConfig config = TarnConfig.load(configs);
        if (role != Role.GATEWAY) {
            IngestServer ingest = new IngestServer(config);
            Runtime.getRuntime().addShutdownHook(new Thread(ingest::close));
            out.println(
                    "Ingest listens on " + config.ingest().listener().address().host() + ":" + ingest.port());
        }
        if (role != Role.INGEST) {
            Gateway gateway = new Gateway(config);
            Runtime.getRuntime().addShutdownHook(new Thread(gateway::close));
            out.println("The gateway listens on "
                    + config.gateway().listener().address().host() + ":" + gateway.port());
        }
        new CountDownLatch(1).await();
    }
}
