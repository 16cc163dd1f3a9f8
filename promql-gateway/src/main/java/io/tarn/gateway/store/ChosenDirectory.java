package io.tarn.gateway.store;

import io.tarn.gateway.eval.Directory;
import io.tarn.iceberg.rows.Family;
import io.tarn.wire.Labels;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One query's look-ups in the committed tables, each by the reader that {@link ReaderChoice} picks. */
record ChosenDirectory(ReaderChoice choice, Directory files, Directory trino) implements Directory {
    private <T> T lookUp(Function<Directory, T> lookUp) {
        return choice.read(() -> lookUp.apply(files), () -> lookUp.apply(trino));
    }

    @Override
    public List<String> labelNames(Search search) {
        return lookUp(directory -> directory.labelNames(search));
    }

    @Override
    public List<String> labelValues(String name, Search search) {
        return lookUp(directory -> directory.labelValues(name, search));
    }

    @Override
    public List<Labels> series(Search search) {
        return lookUp(directory -> directory.series(search));
    }

    @Override
    public List<Family> families(Optional<String> metric) {
        return lookUp(directory -> directory.families(metric));
    }

    @Override
    public List<SeriesExemplar> exemplars(Search search) {
        return lookUp(directory -> directory.exemplars(search));
    }

    @Override
    public List<SeriesSample> firstSamples(Search search) {
        return lookUp(directory -> directory.firstSamples(search));
    }
}
