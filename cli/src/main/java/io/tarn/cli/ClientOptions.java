package io.tarn.cli;

import static java.util.Objects.requireNonNullElse;

import io.tarn.cli.client.GatewayClient;
import io.tarn.cli.stack.Ports;
import io.tarn.config.ConfigException;
import io.tarn.config.IngestSettings;
import io.tarn.sender.Destination;
import io.tarn.wire.Tenants;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a client command finds its server. */
final class ClientOptions {
    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port given to \"tarn up\" (default: " + IngestSettings.DEFAULT_PORT + ").")
    private @Nullable Integer port;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description =
                    "The server's address, in place of --port: the gateway's, for sql Trino's, and for import that of ingest.")
    private @Nullable URI url;

    @Option(
            names = "--tenant",
            paramLabel = "NAME",
            description =
                    "Whose data it is. Without it, SQL reads all, and the other commands take the tenant \"default\".")
    private @Nullable String tenant;

    @Option(names = "--token-file", paramLabel = "FILE", description = "Holds the token, for a server that has tokens.")
    private @Nullable Path tokenFile;

    @Option(names = "--ca-file", paramLabel = "FILE", description = "PEM certificates to trust in place of the JDK's.")
    private @Nullable Path caFile;

    Optional<String> tenant() {
        if (tenant != null && !Tenants.isValid(tenant)) {
            throw new ConfigException("--tenant must be " + Tenants.RULE);
        }
        return Optional.ofNullable(tenant);
    }

    boolean namesServer() {
        return port != null || url != null;
    }

    GatewayClient gateway() {
        return new GatewayClient(destination(Ports::gateway));
    }

    Destination ingest() {
        return destination(Ports::ingest);
    }

    private Destination destination(ToIntFunction<Ports> role) {
        return new Destination(address(role), tenant(), Optional.ofNullable(tokenFile), Optional.ofNullable(caFile));
    }

    URI trino() {
        if (tokenFile != null || caFile != null) {
            throw new ConfigException(
                    "--token-file and --ca-file are for Tarn's own listeners; use Trino's client for a Trino that needs a login");
        }
        return address(Ports::trino);
    }

    private URI address(ToIntFunction<Ports> role) {
        if (url == null) {
            return Ports.url(role.applyAsInt(new Ports(requireNonNullElse(port, IngestSettings.DEFAULT_PORT))));
        }
        if (url.getHost() == null
                || url.getPort() > 65_535
                || url.getUserInfo() != null
                || !List.of("http", "https").contains(String.valueOf(url.getScheme()))) {
            throw new ConfigException("--url must be like http://host:8060");
        }
        return url;
    }
}
