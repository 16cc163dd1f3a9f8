package io.tarn.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that writes to the command line's streams. It fails by throwing {@link IOException} with a clear message. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    abstract void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException;

    @Override
    public final Integer call() throws IOException, InterruptedException {
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        run(out, spec.commandLine().getErr());
        out.flush();
        return 0;
    }
}
