package io.tarn.gateway.tail;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.status.Sender;
import io.tarn.iceberg.rows.Event;
import io.tarn.iceberg.rows.Verdict;
import io.tarn.wire.Batch;
import io.tarn.wire.RecordKey;
import io.tarn.wire.Series;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Notes who has uploaded what. */
final class Senders {
    private static final int MAX_SENDERS = 10_000;
    private static final int MAX_UPLOADS = 20;

    private volatile boolean hasForgotten;
    private final Map<RecordKey, Sender> known = Caffeine.newBuilder()
            .maximumSize(MAX_SENDERS)
            .executor(Runnable::run)
            .evictionListener((key, sender, cause) -> hasForgotten = true)
            .<RecordKey, Sender>build()
            .asMap();

    void note(Verdict verdict, long timeMillis, int bytes) {
        if (verdict.sender().agentId().isEmpty()) {
            return;
        }
        Optional<Batch> batch = verdict.batch();
        Sender.Totals amounts = new Sender.Totals(
                1,
                bytes,
                batch.map(Senders::samplesOf).orElse(0L),
                batch.map(found -> found.logs().size()).orElse(0),
                batch.map(found -> found.alerts().size()).orElse(0),
                verdict.isDuplicate() ? 1 : 0,
                verdict.rejection().isPresent() ? 1 : 0);
        Sender.Upload upload = new Sender.Upload(timeMillis, batch.map(Batch::key), amounts);
        String host =
                batch.map(found -> found.hostLabels().get(Event.HOST_LABEL)).orElse("");
        known.merge(
                verdict.sender(),
                new Sender(verdict.sender().agentId(), host, amounts, List.of(upload)),
                (before, now) -> new Sender(
                        now.agentId(),
                        batch.isPresent() ? host : before.host(),
                        before.totals().plus(amounts),
                        Stream.concat(Stream.of(upload), before.recent().stream())
                                .limit(MAX_UPLOADS)
                                .toList()));
    }

    private static long samplesOf(Batch batch) {
        long samples = 0;
        for (Series series : batch.series()) {
            samples += series.samples().size() + series.histograms().size();
        }
        return samples;
    }

    List<Sender> of(QueryContext context) {
        if (hasForgotten) {
            context.warn("senders may be missing, since the gateway remembers " + MAX_SENDERS + " at most");
        }
        return known.entrySet().stream()
                .filter(entry -> entry.getKey().tenant().equals(context.tenant()))
                .map(Map.Entry::getValue)
                .sorted(Comparator.comparing(Sender::agentId))
                .toList();
    }
}
