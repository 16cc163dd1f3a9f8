package io.tarn.importer.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * How a file's bytes stand for text.
 *
 * @param isGuess whether neither the user nor the file's first bytes have said so
 */
public record Encoding(Charset charset, boolean isGuess) {
    public static final Encoding PRESUMED = new Encoding(UTF_8, true);

    /** What a file that is not UTF-8 is tried as. */
    public static final Encoding WESTERN = new Encoding(Charset.forName("windows-1252"), true);

    /**
     * Nearly any bytes are valid Windows-1252. Other code pages show in it as runs of accented letters, as rare signs
     * or as signs within words, and UTF-8 as a capital with a sign behind it.
     */
    private static final Pattern NOT_WESTERN = Pattern.compile("[^\\x00-\\x7F]{4}|[\\xC0-\\xFF]{3}|[ƒ†‡ˆ‰˜¤¦¨¬¯¸]"
            + "|[¢-¥©®±-³¶¹¼-¾÷‚‹›][a-z]|[ÂÃ][^\\x00-\\x7F\\xC0-\\xFF]|â[€‚„]");

    /** A byte-order mark stands over all else. UTF-16 without one shows in the zero bytes of ASCII characters. */
    Encoding forFileThatBegins(String hex) {
        return marked(hex)
                .or(() -> isGuess ? unmarked(hex) : Optional.empty())
                .map(found -> new Encoding(found, false))
                .orElse(this);
    }

    boolean isImplausible(String line) {
        return equals(WESTERN) && NOT_WESTERN.matcher(line).find();
    }

    private static Optional<Charset> marked(String hex) {
        if (hex.equals("fffe0000") || hex.equals("0000feff")) {
            return Optional.of(Charset.forName(hex.startsWith("ff") ? "UTF-32LE" : "UTF-32BE"));
        }
        if (hex.startsWith("fffe") || hex.startsWith("feff")) {
            return Optional.of(hex.startsWith("ff") ? UTF_16LE : UTF_16BE);
        }
        return hex.startsWith("efbbbf") ? Optional.of(UTF_8) : Optional.empty();
    }

    private static Optional<Charset> unmarked(String hex) {
        if (hex.matches("(?:(?!00)..00){2}")) {
            return Optional.of(UTF_16LE);
        }
        return hex.matches("(?:00(?!00)..){2}") ? Optional.of(UTF_16BE) : Optional.empty();
    }
}
