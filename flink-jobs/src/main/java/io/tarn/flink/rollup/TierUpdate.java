package io.tarn.flink.rollup;

import io.tarn.config.RollupSettings;
import io.tarn.config.Tier;
import io.tarn.flink.files.SeriesKey;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.state.Cutoffs;
import io.tarn.iceberg.state.Horizons;
import io.tarn.iceberg.state.RollupState;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Brings one tier up to date with its source. Sequence numbers tell what is new, so no sender's clock and no idle partition plays a part. */
public final class TierUpdate {
    /** Bounds what a kill wastes. */
    private static final long ROWS_PER_COMMIT = 10_000_000;

    /** How many buckets were written, and how many of those took the place of a dirty one. */
    public record Result(long buckets, long rebuilt) {}

    private final Lakehouse lakehouse;
    private final RollupSettings settings;
    private final Tier tier;
    private final TableVersion target;
    private final RollupState state;

    public TierUpdate(Lakehouse lakehouse, RollupSettings settings, Tier tier) {
        this.lakehouse = lakehouse;
        this.settings = settings;
        this.tier = tier;
        this.target = TableVersion.current(lakehouse, TableDefinitions.of(tier));
        this.state = RollupState.of(target.properties());
    }

    /** Rebuilds the dirty buckets, and seals those that have ended by a time. */
    public Result run(Instant endedBy) throws IOException {
        try (RollupSink sink = new RollupSink(target)) {
            if (settings.tiers().contains(tier)) {
                update(endedBy, sink);
            } else if (state.active()) {
                sink.commit(state.switchedOff(), Map.of());
            }
            return new Result(sink.added(), sink.replaced());
        }
    }

    private void update(Instant endedBy, RollupSink sink) throws IOException {
        List<Source> sources = sources();
        Source source = sources.get(0);
        List<StoredFile> files = source.table().files();
        Optional<RollupState> goal = goal(source, files, endedBy);
        if (goal.isEmpty() || goal.get().equals(state)) {
            return;
        }
        Regions finder =
                new Regions(source, files.stream().filter(StoredFile::sorted).toList(), tier);
        // What the tier took from the raw samples through another tier says nothing of what a new source has changed.
        long taken = state.source().uuid().equals(source.table().uuid())
                ? state.source().sequenceNumber()
                : 0;
        List<Region> regions = new ArrayList<>(finder.dirty(taken, state.sealedUntil()));
        regions.addAll(finder.ended(state.sealedUntil(), goal.get().sealedUntil()));
        regions.sort(Comparator.comparingLong(Region::fromMillis));

        Predicate<SeriesKey> isGauge =
                tier.hasSketches() && !regions.isEmpty() ? new Gauges(lakehouse, endedBy)::has : series -> false;

        for (Region region : regions) {
            if (sink.uncommitted() >= ROWS_PER_COMMIT) {
                sink.commit(state, Map.of());
            }
            build(region, sources, isGauge, sink);
        }
        sink.commit(goal.get(), inheritedHorizons(source));
    }

    /** The finer tiers, coarsest first, and the raw samples. They are opened in this order, so each has all that those before it were built from. */
    private List<Source> sources() {
        List<Source> sources = new ArrayList<>();
        for (Optional<Tier> finer = settings.sourceOf(tier);
                finer.isPresent();
                finer = settings.sourceOf(finer.get())) {
            sources.add(new Source(TableVersion.current(lakehouse, TableDefinitions.of(finer.get())), finer));
        }
        sources.add(
                new Source(TableVersion.current(lakehouse, TableDefinitions.of(LakeTable.SAMPLES)), Optional.empty()));
        return sources;
    }

    /** A dirty bucket comes from the first source that retention has left whole, or else from the late samples themselves. */
    private void build(Region region, List<Source> sources, Predicate<SeriesKey> isGauge, RollupSink sink)
            throws IOException {
        Source samples = sources.get(sources.size() - 1);
        Predicate<SeriesKey> left = series -> true;
        for (Source source : sources) {
            boolean takesRest = source.tier().isEmpty()
                    || region.fromMillis() >= state.sealedUntil()
                    || Horizons.of(source.table().properties()).latest() <= region.fromMillis();
            Predicate<SeriesKey> whole = source.wholeIn(region);
            new RegionBuilder(tier, target, source, samples, isGauge)
                    .build(region, takesRest ? left : left.and(whole), sink);
            if (takesRest) {
                return;
            }
            left = left.and(whole.negate());
        }
    }

    /** Empty while the finer tier is not as far as this one, as when it has just been switched on. */
    private Optional<RollupState> goal(Source source, List<StoredFile> files, Instant endedBy) {
        long sortedUpTo = files.stream()
                .filter(file -> !file.sorted())
                .mapToLong(file -> file.sequenceNumber() - 1)
                .min()
                .orElse(source.table().sequenceNumber());
        Position position = new Position(source.table().uuid(), sortedUpTo);
        if (source.tier().isEmpty()) {
            long sealedUntil = Math.max(state.sealedUntil(), tier.floor(endedBy.toEpochMilli()));
            return Optional.of(new RollupState(state.revision(), true, sealedUntil, position, position));
        }
        RollupState finer = RollupState.of(source.table().properties());
        return finer.active() && finer.sealedUntil() >= state.sealedUntil()
                ? Optional.of(new RollupState(
                        state.revision(), true, tier.floor(finer.sealedUntil()), position, finer.samples()))
                : Optional.empty();
    }

    /** A tier that was switched off, or is new, lacks what its source lost meanwhile. */
    private Map<String, String> inheritedHorizons(Source source) {
        Horizons lost = Horizons.of(source.table().properties());
        if (lost.latest() <= state.sealedUntil()) {
            return Map.of();
        }
        Horizons horizons = Horizons.of(target.properties());
        for (Cutoffs sweep : lost.sweeps()) {
            horizons = horizons.plus(sweep);
        }
        return Map.of(Horizons.PROPERTY, horizons.format());
    }
}
