package io.tarn.console;

import io.tarn.console.files.DashboardFiles;
import io.tarn.console.schema.Dashboard;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads texts as a site's files 1.toml, 2.toml and so on. The gateway's tests bring the parser of PromQL. */
public final class Rig {
    private Rig() {}

    public static List<Dashboard> parse(String... files) {
        Map<Path, String> texts = new LinkedHashMap<>();
        for (String text : files) {
            texts.put(Path.of((texts.size() + 1) + ".toml"), text);
        }
        return new DashboardFiles(texts).parse(query -> Optional.empty());
    }

    public static Dashboard dashboard(String id, String... files) {
        return parse(files).stream()
                .filter(found -> found.id().equals(id))
                .findFirst()
                .orElseThrow();
    }
}
