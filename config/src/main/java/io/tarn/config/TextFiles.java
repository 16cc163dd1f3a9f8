package io.tarn.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads the small text files that people edit: UTF-8, or UTF-16 behind a byte-order mark, with any line ends. */
public final class TextFiles {
    private static final int MAX_BYTES = 64 << 20;

    private TextFiles() {}

    public static String read(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (NoSuchFileException e) {
            throw new ConfigException(file + ": no such file");
        } catch (AccessDeniedException e) {
            throw new ConfigException(file + ": permission denied");
        } catch (IOException e) {
            throw new ConfigException(file + ": " + e.getMessage());
        }
        if (bytes.length > MAX_BYTES) {
            throw new ConfigException(file + ": larger than " + (MAX_BYTES >> 20) + " MiB");
        }
        String text = decode(file, bytes);
        if (text.indexOf('\0') >= 0) {
            throw new ConfigException(file + ": holds NUL characters; save it as UTF-8");
        }
        return (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** A folder's files by name. Hidden ones are left out, since editors and Kubernetes keep theirs beside the real ones. */
    public static List<Path> list(Path folder, Predicate<String> isWanted) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> {
                        String name = String.valueOf(file.getFileName());
                        return isWanted.test(name) && !name.startsWith(".") && !Files.isDirectory(file);
                    })
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new ConfigException(
                    folder + ": cannot list the folder (" + e.getClass().getSimpleName() + ")");
        }
    }

    /** A file that holds one secret. White space around it does not count. */
    public static String readSecret(Path file) {
        String secret = read(file).strip();
        if (secret.isEmpty()) {
            throw new ConfigException(file + ": the file is empty, and should hold a secret");
        }
        return secret;
    }

    private static String decode(Path file, byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
        Charset charset = mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : UTF_8;
        ByteBuffer input = ByteBuffer.wrap(bytes);
        try {
            return charset.newDecoder().decode(input).toString();
        } catch (CharacterCodingException e) {
            long line = 1
                    + new String(bytes, 0, input.position(), charset)
                            .chars()
                            .filter(c -> c == '\n')
                            .count();
            throw new ConfigException(file + ":" + line + ": not valid " + charset + "; save the file as UTF-8");
        }
    }
}
