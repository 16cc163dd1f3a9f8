package io.tarn.ingest;

import io.tarn.http.Caller;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import io.tarn.ingest.kafka.Appender;
import io.tarn.ingest.remotewrite.RemoteWrite;
import io.tarn.ingest.remotewrite.WriteRequest;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.RecordKey;
import java.util.Optional;

/** {@code POST /api/v1/write}. */
final class RemoteWriteUpload implements Upload {
    private final Limits limits;
    private final Appender appender;

    RemoteWriteUpload(Limits limits, Appender appender) {
        this.limits = limits;
        this.appender = appender;
    }

    @Override
    public void handle(Exchange exchange, Caller caller) throws InvalidBatchException {
        RemoteWrite version = RemoteWrite.ofContentType(
                        exchange.header("Content-Type").orElse(""))
                .orElseThrow(
                        () -> new HttpError(
                                415,
                                "Content-Type must be application/x-protobuf, with ;proto=io.prometheus.write.v2.Request for 2.0"));
        if (!exchange.header("Content-Encoding").orElse("snappy").equalsIgnoreCase("snappy")) {
            throw new HttpError(415, "Content-Encoding must be snappy");
        }
        byte[] body = exchange.body(limits.frameBytes()).orElseThrow(() -> Limit.FRAME_BYTES.exceeded(limits));
        WriteRequest request = version.read(body, limits, System.currentTimeMillis());

        String agentId = "remote-write@" + exchange.clientAddress();
        for (byte[] frame : RemoteWrite.toFrames(agentId, body, request, limits)) {
            appender.appendBatch(new RecordKey(caller.tenant(), agentId), frame);
        }
        reportWritten(exchange, request.sampleCount(), request.exemplarCount());
        Optional<String> complaint = request.complaint();
        if (complaint.isPresent()) {
            throw new HttpError(400, complaint.get());
        }
        exchange.respondEmpty(204);
    }

    /** Version 2.0 wants these on every answer. */
    static void reportWritten(Exchange exchange, long samples, long exemplars) {
        exchange.setHeader("X-Prometheus-Remote-Write-Samples-Written", Long.toString(samples));
        exchange.setHeader("X-Prometheus-Remote-Write-Histograms-Written", "0");
        exchange.setHeader("X-Prometheus-Remote-Write-Exemplars-Written", Long.toString(exemplars));
    }
}
