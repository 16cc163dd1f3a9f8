package io.tarn.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tarn.wire.Digest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files that a browser loads, from the class path. They hold no data, so they need no token. */
public final class Assets {
    public static final String INDEX = "index.html";

    /** Nothing but these files and this server's API; and no text may ever be parsed as markup. */
    public static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> LIBRARIES =
            Map.of("uplot.js", UPLOT + "uPlot.iife.min.js", "uplot.css", UPLOT + "uPlot.min.css");
    private static final Pattern NAME = Pattern.compile("[a-z][a-z-]*\\.(html|js|css|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    /** The tag changes with the text. */
    public record Asset(String mediaType, String text, String tag) {}

    /** Only files that exist get here, so it stays small. */
    private final Map<String, Asset> loaded = new ConcurrentHashMap<>();

    public Optional<Asset> find(String name) {
        Matcher form = NAME.matcher(name);
        return form.matches()
                ? Optional.ofNullable(
                        loaded.computeIfAbsent(name, unused -> load(name, requireNonNull(TYPES.get(form.group(1))))))
                : Optional.empty();
    }

    private static @Nullable Asset load(String name, String type) {
        try (InputStream in = Assets.class.getResourceAsStream(LIBRARIES.getOrDefault(name, "/console/web/" + name))) {
            if (in == null) {
                return null;
            }
            String text = new String(in.readAllBytes(), UTF_8);
            return new Asset(type, text, '"' + new Digest().add(text).finish().toHex() + '"');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
