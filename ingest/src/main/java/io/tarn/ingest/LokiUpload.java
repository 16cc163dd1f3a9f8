package io.tarn.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.http.Caller;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import io.tarn.ingest.body.Compression;
import io.tarn.ingest.kafka.Appender;
import io.tarn.ingest.loki.Push;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.RecordKey;
import java.util.Locale;
import java.util.Optional;

/** {@code POST /loki/api/v1/push}. */
final class LokiUpload implements Upload {
    private final Limits limits;
    private final Appender appender;

    LokiUpload(Limits limits, Appender appender) {
        this.limits = limits;
        this.appender = appender;
    }

    @Override
    public void handle(Exchange exchange, Caller caller) throws InvalidBatchException {
        byte[] sent = exchange.body(limits.frameBytes()).orElseThrow(() -> Limit.FRAME_BYTES.exceeded(limits));
        byte[] body =
                switch (exchange.header("Content-Encoding").orElse("identity").toLowerCase(Locale.ROOT)) {
                    // Protobuf is in Snappy whether or not the header says so.
                    case "identity", "snappy" -> sent;
                    case "gzip" -> Compression.fromGzip(sent, limits);
                    case "deflate" -> Compression.fromDeflate(sent, limits);
                    default ->
                        throw new HttpError(415, "Content-Encoding must be gzip, deflate or snappy, if there is one");
                };
        boolean isJson = exchange.mediaType().equals("application/json");
        if (!isJson && new String(body, 0, Math.min(body.length, 20), UTF_8).matches("(?s)\\s*\\{\\s*\"streams\".*")) {
            throw new HttpError(400, "a JSON body needs Content-Type: application/json");
        }
        long now = System.currentTimeMillis();
        Push push = isJson ? Push.ofJson(body, limits, now) : Push.ofProtobuf(body, limits, now);
        String agentId = "loki@" + exchange.clientAddress();
        for (byte[] frame : push.toFrames(agentId, body)) {
            appender.appendBatch(new RecordKey(caller.tenant(), agentId), frame);
        }
        Optional<String> complaint = push.complaint();
        if (complaint.isPresent()) {
            throw new HttpError(400, complaint.get());
        }
        exchange.respondEmpty(204);
    }
}
