package io.tarn.gateway.tail;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.tarn.iceberg.rows.Admission;
import io.tarn.iceberg.rows.Rejection;
import io.tarn.iceberg.rows.Verdict;
import io.tarn.wire.Hash128;
import io.tarn.wire.InvalidBatchException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Judges records as the job does. Its memory begins later than the job's, so it is told what the job has refused since
 * then, and its own refusals are compared with the job's as they commit.
 */
final class TailAdmission {
    private static final Logger LOG = LoggerFactory.getLogger(TailAdmission.class);
    private static final int REMEMBERED = 100_000;

    private record RefusedLayout(Hash128 histogram, Admission.Layout layout) {}

    private final Set<RecordPlace> knownConflicts = new HashSet<>();
    private final Set<RefusedLayout> refusedLayouts = new HashSet<>();
    private final Map<RecordPlace, Rejection.Reason> unconfirmed = bounded();
    private final Admission admission = new Admission(new Memory());

    TailAdmission(List<LakeFacts.Quarantined> refusedByJob) {
        for (LakeFacts.Quarantined refused : refusedByJob) {
            if (refused.rejection().reason() == Rejection.Reason.CONFLICT) {
                knownConflicts.add(refused.place());
                continue;
            }
            try {
                Admission.refusedLayouts(
                        refused.tenant(),
                        refused.rejection().payload(),
                        (histogram, layout) -> refusedLayouts.add(new RefusedLayout(histogram, layout)));
            } catch (InvalidBatchException e) {
                LOG.warn("Cannot read the quarantined histograms of {}: {}", refused.place(), e.getMessage());
            }
        }
    }

    /** For one thread. */
    Optional<Verdict> judge(RecordPlace place, byte @Nullable [] key, byte @Nullable [] value) {
        if (knownConflicts.contains(place)) {
            unconfirmed.put(place, Rejection.Reason.CONFLICT);
            return Optional.empty();
        }
        Verdict verdict = admission.judge(key, value);
        verdict.rejection()
                .filter(rejection -> rejection.reason() != Rejection.Reason.MALFORMED)
                .ifPresent(rejection -> unconfirmed.put(place, rejection.reason()));
        return Optional.of(verdict);
    }

    boolean hasUnconfirmedBelow(Map<Integer, Long> offsets) {
        return unconfirmed.keySet().stream().anyMatch(place -> place.isBelow(offsets));
    }

    /** Whether the job refused the same records as this did, of those below the offsets that were not compared before. */
    boolean agreesBelow(Map<Integer, Long> offsets, List<LakeFacts.Quarantined> refusedByJob) {
        Map<RecordPlace, Rejection.Reason> theirs = new HashMap<>();
        refusedByJob.stream()
                .filter(refused -> refused.place().isBelow(offsets))
                .forEach(refused ->
                        theirs.put(refused.place(), refused.rejection().reason()));
        Map<RecordPlace, Rejection.Reason> mine = new HashMap<>(unconfirmed);
        mine.keySet().removeIf(place -> !place.isBelow(offsets));
        unconfirmed.keySet().removeAll(mine.keySet());
        return mine.equals(theirs);
    }

    private static <K, V> Map<K, V> bounded() {
        return Caffeine.newBuilder()
                .maximumSize(REMEMBERED)
                .executor(Runnable::run)
                .<K, V>build()
                .asMap();
    }

    private final class Memory implements Admission.Memory {
        private final Map<Hash128, Hash128> contents = bounded();
        private final Map<Hash128, Admission.Layout> layouts = bounded();

        @Override
        public @Nullable Hash128 content(Hash128 batchIdentity) {
            return contents.get(batchIdentity);
        }

        @Override
        public void rememberContent(Hash128 batchIdentity, Hash128 content) {
            contents.put(batchIdentity, content);
        }

        @Override
        public Admission.@Nullable Layout layout(Hash128 histogram) {
            return layouts.get(histogram);
        }

        @Override
        public void rememberLayout(Hash128 histogram, Admission.Layout layout) {
            layouts.put(histogram, layout);
        }

        @Override
        public boolean isRefused(Hash128 histogram, Admission.Layout layout) {
            return refusedLayouts.contains(new RefusedLayout(histogram, layout));
        }
    }
}
