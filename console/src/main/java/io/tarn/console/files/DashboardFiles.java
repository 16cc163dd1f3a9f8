package io.tarn.console.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tarn.config.ConfigException;
import io.tarn.config.Section;
import io.tarn.config.TextFiles;
import io.tarn.console.schema.Dashboard;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * A site's dashboard files as they were at one moment.
 *
 * @param texts in the order in which they apply
 */
public record DashboardFiles(Map<Path, String> texts) {
    private static final int VERSION = 1;
    private static final List<String> BUILT_IN = List.of("fleet", "host", "live", "logs", "health", "query", "usage");
    private static final int MAX_FILES = 200;
    private static final int MAX_CHARACTERS = 256 << 10;

    private enum Change {
        ADD,
        OVERRIDE,
        EXTEND,
        HIDE,
        GROUP,
        REORDER
    }

    /** Takes folders, of which each file that ends in {@code .toml} counts, or such files. */
    public static DashboardFiles read(List<Path> places) {
        Map<Path, String> texts = new LinkedHashMap<>();
        for (Path place : places) {
            for (Path file : Files.isRegularFile(place)
                    ? List.of(place)
                    : TextFiles.list(
                            place, name -> name.toLowerCase(Locale.ROOT).endsWith(".toml"))) {
                String text = TextFiles.read(file);
                if (text.length() > MAX_CHARACTERS) {
                    throw new ConfigException(file + ": longer than " + MAX_CHARACTERS + " characters");
                }
                texts.put(file, text);
                if (texts.size() > MAX_FILES) {
                    throw new ConfigException(place + ": there may be " + MAX_FILES + " dashboard files at most");
                }
            }
        }
        return new DashboardFiles(texts);
    }

    /** The tabs in their order, with the built-in ones and without the hidden. */
    public List<Dashboard> parse(QueryCheck check) {
        List<Section> files = new ArrayList<>();
        BUILT_IN.forEach(id -> files.add(Section.parse(Path.of("built-in " + id + ".toml"), builtIn(id))));
        texts.forEach((file, text) -> files.add(Section.parse(file, text)));

        Map<String, Draft> drafts = new LinkedHashMap<>();
        DashboardReader reader = new DashboardReader(check);
        for (Section file : files) {
            if (file.integer("version", VERSION, 1, Integer.MAX_VALUE) > VERSION) {
                throw file.error("version", "is newer than this release of Tarn, which reads " + VERSION);
            }
            if (Set.of("version").containsAll(file.keys())) {
                continue;
            }
            List<Section> tables = file.keys().contains("dashboards")
                    ? Keys.bounded(file, "dashboards", file.sections("dashboards"), MAX_FILES)
                    : List.of(file);
            tables.forEach(table -> check(apply(table, drafts), table, reader));
            file.rejectUnknownKeys();
        }
        DashboardReader last = new DashboardReader(check);
        List<Dashboard> all = drafts.values().stream().map(last::read).toList();
        last.checkLinks(all, texts.keySet());
        return all.stream()
                .filter(dashboard -> !requireNonNull(drafts.get(dashboard.id())).hidden)
                .sorted(Comparator.comparingInt(Dashboard::order))
                .toList();
    }

    /** After each change, so that one which a later file overrides is checked too, and the fault is laid at its door. */
    private static void check(Draft draft, Section change, DashboardReader reader) {
        try {
            reader.read(draft);
        } catch (ConfigException e) {
            String place = change.position("id");
            boolean isOwn = String.valueOf(e.getMessage()).startsWith(place.substring(0, place.lastIndexOf(':') + 1));
            throw isOwn ? e : new ConfigException(place + ": this change does not fit " + e.getMessage());
        }
    }

    private static Draft apply(Section table, Map<String, Draft> drafts) {
        String id = Keys.id(table);
        Change change = table.choice("mode", Change.ADD);
        if (change == Change.ADD) {
            Draft twin = drafts.get(id);
            if (twin != null) {
                throw table.error(
                        "id",
                        "repeats the dashboard " + id + " of " + twin.table.position("id")
                                + "; to change that, give this a mode: override, extend, hide, group or reorder");
            }
        } else {
            Keys.oneOf(table, "id", id, "dashboard so far", drafts.keySet());
        }
        if (change == Change.ADD || change == Change.OVERRIDE) {
            drafts.put(id, new Draft(table, drafts.get(id)));
        }
        Draft draft = requireNonNull(drafts.get(id));
        switch (change) {
            case ADD, OVERRIDE -> {}
            case EXTEND -> draft.extend(table);
            case HIDE -> draft.hidden = true;
            case GROUP -> draft.regroup(table);
            case REORDER -> draft.reorder(table);
        }
        return draft;
    }

    private static String builtIn(String id) {
        try (InputStream in =
                requireNonNull(DashboardFiles.class.getResourceAsStream("/console/dashboards/" + id + ".toml"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
