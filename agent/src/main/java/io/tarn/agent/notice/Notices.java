package io.tarn.agent.notice;

import io.tarn.sender.Endpoint;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Prints a lasting problem once, and its end. */
public final class Notices {
    private static final int MAX_SUBJECTS = 2000;

    private final Consumer<String> printer;
    private final Map<String, String> problems = new HashMap<>();

    public Notices(Consumer<String> printer) {
        this.printer = printer;
    }

    public void say(String message) {
        printer.accept(message.replaceAll("\\p{Cc}", "?"));
    }

    public synchronized void problem(String subject, String cause) {
        if (problems.size() >= MAX_SUBJECTS) {
            problems.clear();
        }
        if (!cause.equals(problems.put(subject, cause))) {
            say(subject + ": " + cause);
        }
    }

    public void problem(String subject, IOException failure) {
        problem(subject, describe(failure));
    }

    public synchronized void solved(String subject) {
        if (problems.remove(subject) != null) {
            say(subject + ": working again");
        }
    }

    /** The JDK gives only the path for these. */
    public static String describe(IOException failure) {
        String cause = failure instanceof AccessDeniedException
                ? ": permission denied"
                : failure instanceof NoSuchFileException
                        ? ": no such file"
                        : failure instanceof FileAlreadyExistsException ? ": not a folder" : "";
        return Endpoint.describe(failure) + cause;
    }
}
