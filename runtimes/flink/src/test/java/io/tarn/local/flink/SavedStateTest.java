package io.tarn.local.flink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedStateTest {
    @Test
    void theNewestCompleteCheckpointIsKeptWithItsSharedFiles(@TempDir Path folder) throws IOException {
        for (String file : List.of(
                "a/chk-9/_metadata", "b/chk-10/_metadata", "b/shared/sst", "b/chk-11/partial", "c/chk-12/partial")) {
            Files.createDirectories(folder.resolve(file).getParent());
            Files.createFile(folder.resolve(file));
        }
        assertThat(new SavedState(folder).keepNewest()).contains(folder.resolve("b/chk-10"));
        assertThat(folder.toFile().list()).containsExactly("b");
        assertThat(folder.resolve("b/shared/sst")).exists();
    }
}
