package io.tarn.local.child;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;

/**
 * Runs {@code <main class> <argument>...} for as long as standard input stays open. The launcher holds the other end of
 * that pipe, which the kernel closes however the launcher ends.
 */
public final class Child {
    private Child() {}

    public static void main(String[] arguments) {
        Thread watch = new Thread(Child::haltWhenInputEnds, "launcher-watch");
        watch.setDaemon(true);
        watch.start();
        try {
            Object rest = Arrays.copyOfRange(arguments, 1, arguments.length);
            Class.forName(arguments[0]).getMethod("main", String[].class).invoke(null, rest);
        } catch (ReflectiveOperationException | LinkageError e) {
            Throwable cause = e instanceof InvocationTargetException && e.getCause() != null ? e.getCause() : e;
            Thread thread = Thread.currentThread();
            thread.getUncaughtExceptionHandler().uncaughtException(thread, cause);
            // Threads of a half-started server would keep the JVM alive, and the launcher waiting.
            Runtime.getRuntime().halt(1);
        }
    }

    private static void haltWhenInputEnds() {
        try (InputStream input = new FileInputStream(FileDescriptor.in)) {
            input.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            // A broken pipe means the same as a closed one.
        }
        // No shutdown hooks: they may wait for siblings that are already gone.
        Runtime.getRuntime().halt(1);
    }
}
