package io.tarn.console.files;

import io.tarn.config.ConfigException;
import io.tarn.console.schema.Dashboard;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The dashboards in force. It looks at a site's files whenever it is asked, but once a second at most. */
public final class DashboardLibrary {
    private static final Duration REST = Duration.ofSeconds(1);

    /** With the reason, if the files as they are now were refused. */
    public record Edition(List<Dashboard> dashboards, Optional<String> error) {}

    private final Supplier<List<Path>> folders;
    private final QueryCheck check;
    private final LongSupplier nanos;
    private @Nullable DashboardFiles lastSeen;
    private long lastLook;
    private Edition edition;

    /** Throws {@link ConfigException} if the files are wrong from the start. */
    public DashboardLibrary(Supplier<List<Path>> folders, QueryCheck check, LongSupplier nanos) {
        this.folders = folders;
        this.check = check;
        this.nanos = nanos;
        DashboardFiles files = DashboardFiles.read(folders.get());
        edition = new Edition(files.parse(check), Optional.empty());
        lastSeen = files;
        lastLook = nanos.getAsLong();
    }

    public synchronized Edition current() {
        if (nanos.getAsLong() - lastLook >= REST.toNanos()) {
            look();
            lastLook = nanos.getAsLong();
        }
        return edition;
    }

    private void look() {
        DashboardFiles before = lastSeen;
        lastSeen = null;
        try {
            DashboardFiles files = DashboardFiles.read(folders.get());
            lastSeen = files;
            if (!files.equals(before)) {
                edition = new Edition(files.parse(check), Optional.empty());
            }
        } catch (ConfigException e) {
            edition = new Edition(edition.dashboards(), Optional.of(String.valueOf(e.getMessage())));
        }
    }
}
