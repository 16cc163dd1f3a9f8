package io.tarn.bench.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One series that every host has. */
record Template(Shape shape, double size, Map<String, String> labels) {
    /** The lines of {@code host.txt}, multiplied out. */
    static List<Template> ofHost() {
        try (InputStream in = requireNonNull(Template.class.getResourceAsStream("host.txt"))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .flatMap(line -> expand(line.split(" +", -1)).stream())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<Template> expand(String[] words) {
        String[] name = words[2].split(":", -1);
        List<Map<String, String>> sets = Stream.of(name[name.length - 1].split(",", -1))
                .map(word -> Map.of("__name__", name[0].replace("*", word)))
                .toList();
        for (int i = 3; i < words.length; i++) {
            String[] label = words[i].split("=", -1);
            sets = sets.stream()
                    .flatMap(set -> Stream.of(label[1].split(",", -1)).map(value -> with(set, label[0], value)))
                    .toList();
        }
        Shape shape = Shape.valueOf(words[0].toUpperCase(Locale.ROOT));
        return sets.stream()
                .map(set -> new Template(shape, Double.parseDouble(words[1]), set))
                .toList();
    }

    /** In name order, as remote write wants them. */
    static Map<String, String> with(Map<String, String> labels, String name, String value) {
        Map<String, String> more = new TreeMap<>(labels);
        more.put(name, value);
        return more;
    }
}
