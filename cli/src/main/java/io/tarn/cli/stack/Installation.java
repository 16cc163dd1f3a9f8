package io.tarn.cli.stack;

import java.nio.file.Path;
import java.util.List;

/** Where the built parts are. */
public record Installation(Path home) {
    /** The launcher script names the folder. */
    public static Installation current() {
        return new Installation(Path.of(System.getProperty("tarn.home", "")).toAbsolutePath());
    }

    public Path defaultData() {
        return home.resolve("data");
    }

    /** A command line that runs {@code tarn} as it is built now. */
    public List<String> launcher() {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xms16m",
                "-Xmx256m",
                "-Dtarn.home=" + home,
                "-jar",
                cliJar().toString());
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
