package io.tarn.console.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.console.schema.Dashboard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardLibraryTest {
    @TempDir
    Path folder;

    private long nanos;

    private DashboardLibrary open() {
        return new DashboardLibrary(() -> List.of(folder), query -> Optional.empty(), () -> nanos);
    }

    private DashboardLibrary.Edition later(DashboardLibrary library) {
        nanos += 1_000_000_000;
        return library.current();
    }

    @Test
    void followsTheFilesAndOutlastsAMistake() throws IOException {
        DashboardLibrary library = open();
        Files.writeString(folder.resolve("a.toml"), "id = 'live'\nmode = 'hide'");
        Files.writeString(folder.resolve("a.toml~"), "an editor's copy");
        assertThat(library.current().dashboards()).hasSize(7);
        assertThat(later(library).dashboards())
                .extracting(Dashboard::id)
                .hasSize(6)
                .doesNotContain("live");

        Files.writeString(folder.resolve("b.toml"), "\nid = ");
        for (int look = 0; look < 2; look++) {
            assertThat(later(library).dashboards()).hasSize(6);
            assertThat(library.current().error().orElseThrow()).contains("b.toml:2");
        }
        assertThatThrownBy(this::open).hasMessageContaining("b.toml:2");

        Files.delete(folder.resolve("b.toml"));
        assertThat(later(library).error()).isEmpty();
    }

    @Test
    void filesApplyInTheOrderOfTheirNames() throws IOException {
        Files.writeString(folder.resolve("20.toml"), "id = 'usage'\nmode = 'reorder'\norder = 1");
        Files.writeString(folder.resolve("10.toml"), "id = 'usage'\nmode = 'reorder'\norder = 45");
        assertThat(open().current().dashboards().get(0).id()).isEqualTo("usage");
    }
}
