package io.tarn.ingest.remotewrite;

import io.tarn.ingest.body.WireText;
import io.tarn.wire.BatchRules;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The labels of a series or exemplar as they are read. It remembers the first fault and stops growing at the limit. */
final class LabelsDraft {
    private final Limits limits;
    private final List<String> pairs = new ArrayList<>();
    private @Nullable InvalidBatchException fault;

    LabelsDraft(Limits limits) {
        this.limits = limits;
    }

    /** Takes names and values in turn. */
    void add(WireText text) {
        if (fault != null) {
            return;
        }
        try {
            // One more than the limit, for __name__.
            Limit.LABELS_PER_SERIES.check(pairs.size() / 2, limits);
            pairs.add(text.checked(pairs.size() % 2 == 0 ? Limit.LABEL_KEY_BYTES : Limit.LABEL_VALUE_BYTES, limits));
        } catch (InvalidBatchException e) {
            fault = e;
        }
    }

    /** The metric's name, as far as it is known. */
    String name() {
        for (int i = 0; i + 1 < pairs.size(); i += 2) {
            if (pairs.get(i).equals(Labels.METRIC_NAME)) {
                return pairs.get(i + 1);
            }
        }
        return "";
    }

    /** With {@code __name__}, which does not count towards the limit if {@code named}. */
    Labels build(boolean named) throws InvalidBatchException {
        if (fault != null) {
            throw fault;
        }
        if (pairs.size() % 2 != 0) {
            throw InvalidBatchException.malformed("a label has a name and no value");
        }
        Labels labels = BatchRules.labels(pairs.toArray(String[]::new));
        Limit.LABELS_PER_SERIES.check(labels.size() - (named && !name().isEmpty() ? 1 : 0), limits);
        return labels;
    }
}
