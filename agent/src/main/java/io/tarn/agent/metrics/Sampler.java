package io.tarn.agent.metrics;

import io.tarn.agent.queue.Outbox;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** Takes rounds from one source into the queue, with a stale marker for each series that has ended. */
public final class Sampler {
    private final Source source;
    private final Outbox outbox;
    private final Checks checks;
    private Set<Round.Key> previous = Set.of();

    public Sampler(Source source, Outbox outbox, Checks checks) {
        this.source = source;
        this.outbox = outbox;
        this.checks = checks;
    }

    public Duration interval() {
        return source.interval();
    }

    public void sample(long timeMillis) throws InterruptedException {
        Round round = new Round(timeMillis, source.labels());
        source.collect(round);
        List<Series> series = round.series();
        checks.evaluate(source.labels(), series, timeMillis, round.hasFailed());
        for (Round.Key key : previous) {
            if (!round.keys().contains(key)) {
                series.add(Series.of(
                        key.name(), key.labels(), MetricKind.UNKNOWN, List.of(Sample.staleMarker(timeMillis))));
            }
        }
        previous = Set.copyOf(round.keys());
        outbox.metrics(series);
    }
}
