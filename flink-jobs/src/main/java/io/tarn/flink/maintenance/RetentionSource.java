package io.tarn.flink.maintenance;

import io.tarn.config.ConfigException;
import io.tarn.config.RetentionSettings;
import io.tarn.config.TarnConfig;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The retention settings as the configuration files have them now. Where that is in doubt it throws, and nothing is removed. */
final class RetentionSource implements Supplier<RetentionSettings> {
    private final List<Path> files;
    private final Optional<RetentionSettings> whenRunBegan;

    RetentionSource(List<Path> files) {
        this.files = files;
        Optional<RetentionSettings> first;
        try {
            first = Optional.of(TarnConfig.load(files).retention());
        } catch (ConfigException e) {
            first = Optional.empty();
        }
        whenRunBegan = first;
    }

    /** A file that an editor is just writing may read as empty, and the defaults would then remove too much. */
    @Override
    public RetentionSettings get() {
        RetentionSettings now = TarnConfig.load(files).retention();
        if (!whenRunBegan.equals(Optional.of(now))) {
            throw new ConfigException("the retention settings changed during this run; the next run applies them");
        }
        return now;
    }
}
