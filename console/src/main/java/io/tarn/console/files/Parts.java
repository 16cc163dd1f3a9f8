package io.tarn.console.files;

import io.tarn.config.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A dashboard's modes, variables, datasets or blocks, as the files so far have left them. */
final class Parts {
    /**
     * One part.
     *
     * @param table its keys, with the latest value of each
     * @param layers its own table and those that extend it, whose lists add up
     */
    record Part(String id, Section table, List<Section> layers) {
        private Part extendedBy(Section extension) {
            return new Part(
                    id,
                    extension.over(table),
                    Stream.concat(layers.stream(), Stream.of(extension)).toList());
        }

        /** The tables {@code [[key]]} of them all. */
        List<Section> sections(String key, int most) {
            return Keys.bounded(
                    table,
                    key,
                    layers.stream()
                            .flatMap(section -> section.sections(key).stream())
                            .toList(),
                    most);
        }
    }

    private enum Change {
        ADD,
        OVERRIDE,
        EXTEND,
        HIDE
    }

    private final String key;
    private final String kind;
    private final int most;
    private final List<Part> parts = new ArrayList<>();
    private final List<String> hidden = new ArrayList<>();

    Parts(String kind, int most) {
        this.key = kind + "s";
        this.kind = kind;
        this.most = most;
    }

    List<Part> all() {
        return parts;
    }

    List<String> ids() {
        return parts.stream().map(Part::id).toList();
    }

    Set<String> idsWithHidden() {
        return Stream.concat(ids().stream(), hidden.stream()).collect(Collectors.toSet());
    }

    /** Only a dashboard that extends another may change the parts that are there. */
    void take(Section dashboard, boolean mayChange) {
        for (Section table : dashboard.sections(key)) {
            String id = Keys.id(table);
            Change change = mayChange ? table.choice("mode", Change.ADD) : Change.ADD;
            int index = change == Change.ADD ? placeOfNew(table, id, mayChange) : indexOf(table, "id", id);
            switch (change) {
                case ADD -> parts.add(index, new Part(id, table, List.of(table)));
                case OVERRIDE -> parts.set(index, new Part(id, table, List.of(table)));
                case EXTEND -> parts.set(index, parts.get(index).extendedBy(table));
                case HIDE -> hidden.add(parts.remove(index).id());
            }
            Keys.bounded(dashboard, key, parts, most);
        }
    }

    private int placeOfNew(Section table, String id, boolean mayChange) {
        int twin = ids().indexOf(id);
        if (twin >= 0) {
            throw table.error(
                    "id",
                    "repeats the " + kind + " " + id + " of "
                            + parts.get(twin).table().position("id")
                            + (mayChange ? "; to change that, give this a mode: override, extend or hide" : ""));
        }
        Optional<String> before = mayChange ? table.string("before") : Optional.empty();
        return before.map(other -> indexOf(table, "before", other)).orElse(parts.size());
    }

    private int indexOf(Section table, String name, String id) {
        return ids().indexOf(Keys.oneOf(table, name, id, kind, ids()));
    }
}
