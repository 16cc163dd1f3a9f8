package io.tarn.formats.exposition;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The families declared last. More than one is kept, since files that are sorted by time mix their samples. */
final class Families {
    private static final int MAX_WEIGHT = 256 << 10;

    /** What a family costs before any text, in characters. */
    private static final int BASE_WEIGHT = 128;

    private final Map<String, Family> byName = new LinkedHashMap<>();
    private Family latest = Family.undeclared("");
    private long weight;

    Family named(String name) {
        Family known = byName.get(name);
        return known == null ? Family.undeclared(name) : known;
    }

    void declare(Family family) {
        Family replaced = byName.remove(family.name());
        weight += weigh(family) - (replaced == null ? 0 : weigh(replaced));
        for (Iterator<Family> oldest = byName.values().iterator(); weight > MAX_WEIGHT && oldest.hasNext(); ) {
            weight -= weigh(oldest.next());
            oldest.remove();
        }
        byName.put(family.name(), family);
        latest = family;
    }

    Family of(String sampleName) {
        if (latest.includes(sampleName)) {
            return latest;
        }
        Family family = byName.get(sampleName);
        if (family == null) {
            family = byName.get(sampleName.substring(0, Math.max(0, sampleName.lastIndexOf('_'))));
        }
        return family != null && family.includes(sampleName) ? family : Family.undeclared(sampleName);
    }

    private static long weigh(Family family) {
        return (long) BASE_WEIGHT
                + family.name().length()
                + family.unit().length()
                + family.help().length();
    }
}
