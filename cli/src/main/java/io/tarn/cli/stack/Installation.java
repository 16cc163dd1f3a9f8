package io.tarn.cli.stack;

import java.nio.file.Path;

/** Where the built parts are. */
public record Installation(Path home) {
    /** The launcher script names the folder. */
    public static Installation current() {
        return new Installation(Path.of(System.getProperty("tarn.home", "")).toAbsolutePath());
    }

    public Path defaultData() {
        return home.resolve("data");
    }

    Path cliJar() {
        return home.resolve("cli/target/tarn-cli.jar");
    }

    /** Takes a module's folder below that of the runtimes. */
    Path runtimeJar(String runtime) {
        return home.resolve("runtimes/" + runtime + "/target/tarn-runtime-" + runtime.replace('/', '-') + ".jar");
    }

    Path trinoPlugins() {
        return home.resolve("runtimes/trino/iceberg/target/plugin");
    }
}
