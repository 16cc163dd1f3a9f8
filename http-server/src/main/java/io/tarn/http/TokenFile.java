package io.tarn.http;

import io.tarn.config.Section;
import io.tarn.wire.Tenants;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Reads and rewrites a file of {@code [[token]]} tables. */
public final class TokenFile {
    /** So much of its hash names a token that has no name. */
    private static final int SHORT_HASH = 12;

    private TokenFile() {}

    public static List<Token> read(Path file) {
        Section root = Section.parse(List.of(file));
        List<Token> tokens = new ArrayList<>();
        Set<String> hashes = new HashSet<>();
        Set<String> names = new HashSet<>();
        for (Section table : root.sections("token")) {
            Token token = read(table);
            if (!hashes.add(token.sha256())) {
                throw table.error("sha256", "is listed twice");
            }
            if (!names.add(token.name())) {
                throw table.error("name", "is listed twice");
            }
            tokens.add(token);
        }
        root.rejectUnknownKeys();
        return tokens;
    }

    private static Token read(Section table) {
        String hash = table.requiredString("sha256").toLowerCase(Locale.ROOT);
        Token token = new Token(
                table.string("name").orElse(hash.substring(0, Math.min(hash.length(), SHORT_HASH))),
                hash,
                table.choice("scope", Scope.WRITE),
                table.string("tenant").orElse(Tenants.DEFAULT),
                table.string("agent"));
        token.fault().ifPresent(fault -> {
            throw table.error(fault.getKey(), fault.getValue());
        });
        return token;
    }

    /** Creates the file if need be. A listener sees it before or after, and two changes at once both count. */
    public static void change(Path path, UnaryOperator<List<Token>> change) throws IOException {
        Path file = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (FileChannel lock = FileChannel.open(
                file.resolveSibling(file.getFileName() + ".lock"),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE)) {
            lock.lock();
            boolean exists = Files.exists(file);
            String text = text(change.apply(exists ? read(file) : List.of()));
            Files.deleteIfExists(draft);
            Files.writeString(draft, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            if (exists) {
                copyAccess(file, draft);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (NoSuchFileException | AccessDeniedException e) {
            throw new IOException("cannot write " + e.getFile() + "; its folder must exist, and be writable", e);
        }
    }

    /** A listener that could not read the new file would keep the old tokens. */
    private static void copyAccess(Path file, Path draft) throws IOException {
        PosixFileAttributes old = Files.readAttributes(file, PosixFileAttributes.class);
        PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        try {
            view.setPermissions(old.permissions());
            if (!old.permissions().contains(PosixFilePermission.OTHERS_READ)) {
                view.setOwner(old.owner());
                view.setGroup(old.group());
            }
        } catch (FileSystemException e) {
            Files.delete(draft);
            throw new IOException(
                    file + " is unchanged: run this as its owner, "
                            + old.owner().getName(),
                    e);
        }
    }

    private static String text(List<Token> tokens) {
        StringBuilder text =
                new StringBuilder("# Hashes of tokens. \"tarn token\" rewrites this file, and keeps no comments.\n");
        for (Token token : tokens) {
            text.append("\n[[token]]\n")
                    .append(line("name", token.name()))
                    .append(line("sha256", token.sha256()))
                    .append(line("scope", token.scope().label()))
                    .append(line("tenant", token.tenant()))
                    .append(token.agentId().map(id -> line("agent", id)).orElse(""));
        }
        return text.toString();
    }

    /** The values are visible ASCII. */
    private static String line(String key, String value) {
        return key + " = \"" + value.replace("\\", "\\\\").replace("\"", "\\\"") + "\"\n";
    }
}
