package io.tarn.gateway.store;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.files.internal.FileStorage;
import io.tarn.gateway.lake.internal.LakeReader;
import io.tarn.gateway.lake.internal.LakeSearch;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** One query's reads of the committed tables, each by the reader that {@link ReaderChoice} picks. */
final class ChosenReader implements LakeReader {
    private final ReaderChoice choice;
    private final FileStorage files;
    private final Function<Optional<LakeSearch>, LakeReader> sql;
    private final LakeReader trino;

    /** {@code sql} gives the reader through Trino, which with a search sends nothing to Trino in order to explain. */
    ChosenReader(ReaderChoice choice, FileStorage files, Function<Optional<LakeSearch>, LakeReader> sql) {
        this.choice = choice;
        this.files = files;
        this.sql = sql;
        this.trino = sql.apply(Optional.empty());
    }

    @Override
    public ScanResult scan(Scan scan) {
        return choice.read(() -> files.scan(scan), () -> trino.scan(scan));
    }

    /** Either reader may get the scan. */
    @Override
    public boolean canSummarize(Scan scan) {
        return files.canSummarize(scan) && trino.canSummarize(scan);
    }

    @Override
    public Optional<Map<Labels, Map<Integer, Summary>>> summaries(Scan scan, long untilMillis) {
        return choice.read(() -> files.summaries(scan, untilMillis), () -> trino.summaries(scan, untilMillis));
    }

    /** A read that begins again leaves out the series that it has handed over. */
    @Override
    public <T> void map(
            Selection selection,
            long untilMillis,
            Optional<Set<Labels>> only,
            Supplier<Function<RawSeries, T>> functions,
            Consumer<T> each) {
        Set<Labels> done = new HashSet<>();
        Function<LakeReader, Boolean> read = reader -> {
            reader.<Mapped<T>>map(
                    selection,
                    untilMillis,
                    only,
                    () -> {
                        Function<RawSeries, T> function = functions.get();
                        return series -> new Mapped<>(series.labels(), function.apply(series));
                    },
                    mapped -> {
                        // No read follows Trino's, which may have any number of series.
                        if (reader.equals(trino) ? !done.contains(mapped.labels()) : done.add(mapped.labels())) {
                            each.accept(mapped.result());
                        }
                    });
            return true;
        };
        choice.read(() -> read.apply(files), () -> read.apply(trino));
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        return explain(reader -> reader.explainScan(scan));
    }

    @Override
    public Backend.Explanation explainSummaries(Scan scan, long untilMillis) {
        return explain(reader -> reader.explainSummaries(scan, untilMillis));
    }

    @Override
    public Backend.Explanation explainSelect(Selection selection, long untilMillis, Optional<Set<Labels>> only) {
        return explain(reader -> reader.explainSelect(selection, untilMillis, only));
    }

    private Backend.Explanation explain(Function<LakeReader, Backend.Explanation> read) {
        return choice.read(
                () -> withLine(
                        read.apply(files),
                        "  the SQL is what source=lake would run",
                        read.apply(sql.apply(Optional.of(files.search()))).statements()),
                reason -> {
                    Backend.Explanation own = read.apply(trino);
                    return withLine(own, "  by Trino, because " + reason, own.statements());
                });
    }

    private static Backend.Explanation withLine(Backend.Explanation read, String line, List<String> statements) {
        List<String> lines = new ArrayList<>(read.lines());
        lines.add(line);
        return new Backend.Explanation(lines, read.tables(), statements);
    }
}
