package io.tarn.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tarn.agent.AgentCommand;
import io.tarn.cli.output.Printable;
import io.tarn.cli.stack.Component;
import io.tarn.config.ConfigException;
import io.tarn.iceberg.catalog.SchemaVersionException;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Parses the command line, and turns each expected failure into one line and an exit status. */
@Command(
        name = "tarn",
        description =
                "A telemetry lakehouse: metrics, logs and alerts in Iceberg tables, behind the Prometheus and Loki APIs.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Tarn.Version.class,
        usageHelpWidth = 100,
        subcommands = {
            UpCommand.class,
            QueryCommand.class,
            ExplainCommand.class,
            LogsCommand.class,
            SqlCommand.class,
            ImportCommand.class,
            StatusCommand.class,
            FlushCommand.class,
            MaintainCommand.class,
            DashboardsCommand.class,
            TokenCommand.class,
            MigrateCommand.class,
            ServeCommand.class,
            AgentCommand.class,
            BenchCommand.class
        })
public final class Tarn {
    private Tarn() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        CommandLine commandLine = new CommandLine(new Tarn())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(
                        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)),
                        true))
                .setErr(new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true))
                .setParameterExceptionHandler(Tarn::reportUsage)
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, command));
        commandLine
                .getCommandSpec()
                .usageMessage()
                .footer("%nStart with \"tarn up --demo\". Then, in another terminal: tarn query 'up'");
        // PromQL may begin with a minus sign, and SQL with a comment.
        for (String name : List.of("query", "explain", "sql")) {
            requireNonNull(commandLine.getSubcommands().get(name)).setUnmatchedOptionsArePositionalParams(true);
        }
        return commandLine;
    }

    private static int reportUsage(CommandLine.ParameterException failure, String[] arguments) {
        CommandLine command = failure.getCommandLine();
        if (arguments.length == 0) {
            command.usage(command.getErr());
        } else {
            command.getErr()
                    .println("tarn: " + failure.getMessage() + "; see "
                            + command.getCommandSpec().qualifiedName() + " --help");
        }
        return CommandLine.ExitCode.USAGE;
    }

    private static int report(Exception failure, CommandLine command) throws Exception {
        boolean refusal = failure instanceof ConfigException || failure instanceof SchemaVersionException;
        if (!refusal && !(failure instanceof IOException)) {
            throw failure;
        }
        command.getOut().flush();
        command.getErr().println("tarn: " + Printable.of(String.valueOf(failure.getMessage())));
        return refusal ? Component.EXIT_REFUSED : CommandLine.ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"tarn " + Tarn.class.getPackage().getImplementationVersion()};
        }
    }
}
