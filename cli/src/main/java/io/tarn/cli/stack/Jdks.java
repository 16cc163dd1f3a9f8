package io.tarn.cli.stack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a JDK that can run Trino. {@code bin/tarn} runs this file from source before a build, so it may use only the JDK. */
final class Jdks {
    private static final String VARIABLE = "TARN_JDK25";
    private static final int NEEDED = 25;
    private static final Pattern VERSION = Pattern.compile("(?m)^JAVA_VERSION=\"(\\d{1,4})");

    private Jdks() {}

    /** Prints why Trino cannot run, or else nothing. */
    public static void main(String[] arguments) {
        try {
            forTrino();
        } catch (IOException e) {
            System.out.println(e.getMessage());
        }
    }

    static Path forTrino() throws IOException {
        Path user = Path.of(System.getProperty("user.home"));
        List<Path> candidates = new ArrayList<>(List.of(Path.of(System.getProperty("java.home"))));
        for (Path parent : List.of(
                Path.of("/usr/lib/jvm"),
                Path.of("/opt/java"),
                Path.of("/Library/Java/JavaVirtualMachines"),
                user.resolve("Library/Java/JavaVirtualMachines"),
                user.resolve(".sdkman/candidates/java"),
                user.resolve(".jdks"))) {
            if (Files.isDirectory(parent) && Files.isReadable(parent)) {
                try (Stream<Path> homes = Files.list(parent)) {
                    homes.sorted().forEach(home -> Collections.addAll(candidates, home, home.resolve("Contents/Home")));
                }
            }
        }
        return choose(
                Optional.ofNullable(System.getenv(VARIABLE))
                        .filter(home -> !home.isEmpty())
                        .map(Path::of),
                candidates);
    }

    /** The named one, or else the oldest that will do. */
    static Path choose(Optional<Path> named, List<Path> candidates) throws IOException {
        return named.map(List::of).orElse(candidates).stream()
                .filter(home -> version(home) >= NEEDED && Files.isExecutable(home.resolve("bin/java")))
                .min(Comparator.comparingInt(Jdks::version))
                .map(Path::toAbsolutePath)
                .orElseThrow(() -> new IOException("Trino needs JDK " + NEEDED + ", and "
                        + named.map(home -> VARIABLE + "=" + home + " is not one")
                                .orElse("none was found")
                        + "; get it from https://adoptium.net and set " + VARIABLE + " to its folder"));
    }

    private static int version(Path home) {
        try {
            Matcher matcher = VERSION.matcher(Files.readString(home.resolve("release")));
            return matcher.find() ? Integer.parseInt(matcher.group(1)) : 0;
        } catch (IOException e) {
            return 0;
        }
    }
}
