package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What the tests need from outside the build. Where it is missing a test is skipped, or under CI fails. */
final class Peers {
    static final Path HOME =
            Path.of(System.getProperty("tarn.home", "..")).toAbsolutePath().normalize();

    private Peers() {}

    static void require(boolean present, String what) {
        if ("true".equals(System.getenv("CI"))) {
            assertThat(present).as(what + " must be present under CI").isTrue();
        }
        Assumptions.assumeTrue(present, what + " is missing");
    }

    static String program(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), "the program " + name);
        return found.orElseThrow().toString();
    }

    /** Installs the packages of a folder's lock file. */
    static void npmInstall(Path folder) throws IOException, InterruptedException {
        program("node");
        // A lock file with addresses would tie everyone to the registry that it was made with.
        assertThat(folder.resolve("package-lock.json")).content().doesNotContain("://");
        Command.run(new ProcessBuilder(program("npm"), "ci", "--prefer-offline").directory(folder.toFile()))
                .text();
    }

    static Path shared(String name) {
        Path path = HOME.resolveSibling("shared").resolve(name);
        require(Files.exists(path), "../shared/" + name);
        return path;
    }

    /** The first of ten free ports, below those that the system hands out by itself. */
    static int freePorts() {
        return new Random()
                .ints(200, 1800, 3000)
                .map(block -> block * 10)
                .filter(first -> IntStream.range(first, first + 10).allMatch(Peers::isFree))
                .findFirst()
                .orElseThrow();
    }

    static boolean listens(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException e) {
            return false;
        }
    }
}
