package io.tarn.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A TOML table, read key by key with types. It may span several files, of which the last to set a key decides.
 * {@link #rejectUnknownKeys} then finds what nobody asked for.
 */
public final class Section {
    private record Layer(Path file, TomlTable table) {}

    private final String prefix;
    private final List<Layer> layers;
    private final String origin;
    private final Set<String> known;
    private final List<Section> children = new ArrayList<>();
    private final Map<String, String> joinedPositions = new HashMap<>();

    private Section(String prefix, List<Layer> layers, String origin) {
        this(prefix, layers, origin, new TreeSet<>());
    }

    private Section(String prefix, List<Layer> layers, String origin, Set<String> known) {
        this.known = known;
        this.prefix = prefix;
        this.layers = layers;
        this.origin = origin;
    }

    public static Section parse(List<Path> files) {
        List<Layer> layers = new ArrayList<>();
        files.forEach(file -> layers.add(0, layer(file, TextFiles.read(file))));
        return new Section(
                "", layers, files.isEmpty() ? "configuration" : files.get(0).toString());
    }

    /** For a file that has been read already. */
    public static Section parse(Path file, String text) {
        return new Section("", List.of(layer(file, text)), file.toString());
    }

    private static Layer layer(Path file, String text) {
        TomlParseResult result = Toml.parse(text);
        if (result.hasErrors()) {
            TomlParseError error = result.errors().get(0);
            throw new ConfigException(file + ":" + error.position().line() + ": " + error.getMessage());
        }
        return new Layer(file, result);
    }

    /** This table's keys, and for the rest those of one that has been read. What is asked of it is asked of this. */
    public Section over(Section base) {
        known.addAll(base.known);
        List<Layer> both = new ArrayList<>(layers);
        both.addAll(base.layers);
        Section merged = new Section(prefix, both, origin, known);
        children.add(merged);
        return merged;
    }

    /** The table {@code [key]}, empty if there is none. */
    public Section section(String key) {
        known.add(key);
        List<Layer> nested = new ArrayList<>();
        for (Layer layer : layers) {
            Object value = layer.table.get(List.of(key));
            if (value instanceof TomlTable table) {
                nested.add(new Layer(layer.file, table));
            } else if (value != null) {
                throw new ConfigException(position(layer, key) + ": " + prefix + key + " must be a table");
            }
        }
        return child(key, nested, position(key));
    }

    /** The tables {@code [[key]]}. */
    public List<Section> sections(String key) {
        List<Section> sections = new ArrayList<>();
        value(key, TomlArray.class, "a list of tables").ifPresent(array -> {
            Path file = layerOf(key).orElseThrow().file;
            for (int i = 0; i < array.size(); i++) {
                if (!(array.get(i) instanceof TomlTable table)) {
                    throw error(key, "must be a list of tables");
                }
                sections.add(child(
                        key,
                        List.of(new Layer(file, table)),
                        file + ":" + array.inputPositionOf(i).line()));
            }
        });
        return sections;
    }

    private Section child(String key, List<Layer> nested, String childOrigin) {
        Section child = new Section(prefix + key + ".", nested, childOrigin);
        children.add(child);
        return child;
    }

    /** For a table whose keys the user chooses. */
    public Set<String> keys() {
        Set<String> keys = new TreeSet<>();
        layers.forEach(layer -> keys.addAll(layer.table.keySet()));
        return keys;
    }

    public boolean isTable(String key) {
        return layerOf(key).filter(layer -> layer.table.isTable(List.of(key))).isPresent();
    }

    public Optional<String> string(String key) {
        return value(key, String.class, "a string in quotes");
    }

    public Optional<List<String>> strings(String key) {
        String form = "a list of strings in quotes";
        return value(key, TomlArray.class, form).map(array -> array.toList().stream()
                .map(item -> {
                    if (!(item instanceof String text)) {
                        throw error(key, "must be " + form);
                    }
                    return text;
                })
                .toList());
    }

    public String requiredString(String key) {
        return string(key).orElseThrow(() -> error(key, "is missing"));
    }

    /** One of an enum's names, in lower case. */
    public <E extends Enum<E>> E choice(String key, E otherwise) {
        List<E> all = List.of(otherwise.getDeclaringClass().getEnumConstants());
        List<String> names = all.stream()
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = string(key).map(names::indexOf).orElse(all.indexOf(otherwise));
        if (index < 0) {
            throw error(key, "must be one of " + String.join(", ", names));
        }
        return all.get(index);
    }

    /** The same, for a key that has no default. */
    public <E extends Enum<E>> E requiredChoice(String key, Class<E> type) {
        requiredString(key);
        return choice(key, type.getEnumConstants()[0]);
    }

    public boolean bool(String key, boolean otherwise) {
        return value(key, Boolean.class, "true or false").orElse(otherwise);
    }

    public int integer(String key, int otherwise, int least, int most) {
        return (int) number(key, otherwise, least, most);
    }

    public long number(String key, long otherwise, long least, long most) {
        long number = value(key, Long.class, "a whole number").orElse(otherwise);
        if (number < least || number > most) {
            throw error(key, "must be from " + least + " to " + most);
        }
        return number;
    }

    /** A finite number, whole or not. */
    public OptionalDouble decimal(String key) {
        Optional<Number> number = value(key, Number.class, "a number");
        if (number.isPresent() && !Double.isFinite(number.get().doubleValue())) {
            throw error(key, "must be finite");
        }
        return number.map(found -> OptionalDouble.of(found.doubleValue())).orElse(OptionalDouble.empty());
    }

    /** A list of finite numbers, which is empty if the key is missing. */
    List<Double> decimals(String key) {
        String form = "a list of finite numbers";
        return value(key, TomlArray.class, form).stream()
                .flatMap(array -> array.toList().stream())
                .map(item -> {
                    if (!(item instanceof Number number) || !Double.isFinite(number.doubleValue())) {
                        throw error(key, "must be " + form);
                    }
                    return number.doubleValue();
                })
                .toList();
    }

    public Duration duration(String key, Duration otherwise, Duration least, Duration most) {
        String form = "a duration such as \"30s\", \"1h30m\" or \"7d\"";
        Duration duration = value(key, String.class, form)
                .map(text -> Durations.parse(text).orElseThrow(() -> error(key, "must be " + form)))
                .orElse(otherwise);
        if (duration.compareTo(least) < 0 || duration.compareTo(most) > 0) {
            throw error(key, "must be from " + Durations.format(least) + " to " + Durations.format(most));
        }
        return duration;
    }

    /** The address of an HTTP server, with no path. */
    public Optional<URI> url(String key) {
        return url(key, "/?", "http://host:8080");
    }

    /** The address of a page on an HTTP server. */
    public Optional<URI> pageUrl(String key) {
        return url(key, "([/?][^#]*)?", "http://host:8080/metrics");
    }

    private Optional<URI> url(String key, String pathForm, String example) {
        return string(key).map(text -> {
            try {
                URI url = new URI(text).parseServerAuthority();
                if (text.matches("https?://[^/@?#]+" + pathForm) && url.getPort() <= 65_535) {
                    return url;
                }
            } catch (URISyntaxException e) {
                // Reported below, like any other wrong form.
            }
            throw error(key, "must be like \"" + example + "\"");
        });
    }

    /** An address in another system's own syntax. Clients quote it in their errors, so it may hold no secret. */
    Optional<String> address(String key, String keysForSecrets) {
        Optional<String> address = string(key);
        if (address.filter(text -> text.matches("(?is).*([?&;]\\w*(password|secret|token)=|//[^/?]*@).*"))
                .isPresent()) {
            throw error(key, "holds a password; give that in " + keysForSecrets);
        }
        return address;
    }

    /** A path, relative to the file that names it. */
    public Optional<Path> path(String key) {
        return string(key).map(text -> resolve(key, text));
    }

    /** A list of such paths, which is empty if the key is missing. */
    List<Path> paths(String key) {
        return strings(key).orElse(List.of()).stream()
                .map(text -> resolve(key, text))
                .toList();
    }

    private Path resolve(String key, String path) {
        return layerOf(key).orElseThrow().file.toAbsolutePath().resolveSibling(path);
    }

    /** Every key of this table, with dotted names joined, for settings that go to another system as they are. */
    public Map<String, String> passThrough() {
        return flatten((layer, key, value) -> scalar(key, value));
    }

    /** The same, where a value may also be a list. */
    Map<String, List<String>> passThroughLists() {
        return flatten((layer, key, value) -> (value instanceof TomlArray array ? array.toList() : List.of(value))
                .stream().map(item -> scalar(key, item)).toList());
    }

    private String scalar(String key, Object value) {
        if (value instanceof TomlArray || value instanceof TomlTable) {
            throw error(key, "must be a string, a number, true or false");
        }
        return value.toString();
    }

    /** The same, where every value is a path, relative to the file that names it. */
    public Map<String, Path> passThroughPaths() {
        return flatten((layer, key, value) -> {
            // A value that is no path may be the secret itself, which errors about the file would then quote.
            if (!(value instanceof String text) || !text.matches("[^\\p{Cntrl}\";]+")) {
                throw error(key, "must be the path of a file that holds the value");
            }
            return layer.file.toAbsolutePath().resolveSibling(text);
        });
    }

    private interface Conversion<T> {
        T apply(Layer layer, String key, Object value);
    }

    private <T> Map<String, T> flatten(Conversion<T> conversion) {
        Map<String, T> values = new TreeMap<>();
        for (Layer layer : layers) {
            known.addAll(layer.table.keySet());
            for (Map.Entry<List<String>, Object> entry : layer.table.entryPathSet()) {
                String key = String.join(".", entry.getKey());
                TomlPosition position = layer.table.inputPositionOf(entry.getKey());
                joinedPositions.putIfAbsent(key, position(layer, position));
                values.putIfAbsent(key, conversion.apply(layer, key, entry.getValue()));
            }
        }
        return values;
    }

    /** An error that names the key and the line where it stands, or should stand. */
    public ConfigException error(String key, String problem) {
        return new ConfigException(position(key) + ": " + prefix + key + " " + problem);
    }

    public void rejectUnknownKeys() {
        for (Layer layer : layers) {
            for (String key : layer.table.keySet()) {
                if (!known.contains(key)) {
                    throw new ConfigException(position(layer, key) + ": unknown key " + prefix + key + "; known here: "
                            + String.join(", ", known));
                }
            }
        }
        children.forEach(Section::rejectUnknownKeys);
    }

    private <T> Optional<T> value(String key, Class<T> type, String form) {
        known.add(key);
        return layerOf(key).map(layer -> layer.table.get(List.of(key))).map(value -> {
            if (!type.isInstance(value)) {
                throw error(key, "must be " + form);
            }
            return type.cast(value);
        });
    }

    private Optional<Layer> layerOf(String key) {
        return layers.stream()
                .filter(layer -> layer.table.contains(List.of(key)))
                .findFirst();
    }

    /** The file and the line where a key stands, or should stand. */
    public String position(String key) {
        return layerOf(key).map(layer -> position(layer, key)).orElse(joinedPositions.getOrDefault(key, origin));
    }

    private static String position(Layer layer, String key) {
        return position(layer, layer.table.inputPositionOf(List.of(key)));
    }

    private static String position(Layer layer, @Nullable TomlPosition position) {
        return position == null ? layer.file.toString() : layer.file + ":" + position.line();
    }
}
