package io.tarn.gateway.datasets;

import io.tarn.console.formula.Row;
import io.tarn.gateway.eval.status.Sender;
import io.tarn.wire.BatchKey;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Senders and their uploads as rows. */
final class SenderRows {
    private static final int MAX_UPLOADS = 100;

    private SenderRows() {}

    static List<Row> agents(List<Sender> senders) {
        return senders.stream().map(SenderRows::agent).toList();
    }

    private static Row agent(Sender sender) {
        Optional<BatchKey> key = sender.recent().stream()
                .flatMap(upload -> upload.key().stream())
                .findFirst();
        Optional<BatchKey> numbered = key.filter(found -> !found.isFromContent());
        Sender.Totals totals = sender.totals();
        return row(sender, numbered, totals)
                .with("protocol", key.isEmpty() ? null : numbered.isPresent() ? "batch" : "push")
                .with("sequence", numbered.map(BatchKey::seqEnd).orElse(null))
                .with("last_upload", sender.recent().get(0).timeMillis())
                .with("batches", totals.batches())
                .with("repeats", totals.repeats())
                .with("refused", totals.refused());
    }

    static List<Row> uploads(List<Sender> senders, String host) {
        record Sent(Sender sender, Sender.Upload upload) {}
        return senders.stream()
                .filter(sender -> host.isEmpty() || sender.host().equals(host))
                .flatMap(sender -> sender.recent().stream().map(upload -> new Sent(sender, upload)))
                .sorted(Comparator.comparingLong(sent -> -sent.upload().timeMillis()))
                .limit(MAX_UPLOADS)
                .map(sent -> upload(sent.sender(), sent.upload()))
                .toList();
    }

    private static Row upload(Sender sender, Sender.Upload upload) {
        Optional<BatchKey> numbered = upload.key().filter(found -> !found.isFromContent());
        return row(sender, numbered, upload.amounts())
                .with("time", upload.timeMillis())
                .with("seq_start", numbered.map(BatchKey::seqStart).orElse(null))
                .with("seq_end", numbered.map(BatchKey::seqEnd).orElse(null))
                .with("outcome", upload.outcome().name().toLowerCase(Locale.ROOT));
    }

    private static Row row(Sender sender, Optional<BatchKey> numbered, Sender.Totals amounts) {
        return Row.EMPTY
                .with("agent", sender.agentId())
                .with("host", sender.host().isEmpty() ? null : sender.host())
                .with("boot", numbered.map(BatchKey::bootId).orElse(null))
                .with("bytes", amounts.bytes())
                .with("samples", amounts.samples())
                .with("logs", amounts.logs())
                .with("alerts", amounts.alerts());
    }
}
