package io.tarn.gateway.http;

import io.tarn.gateway.eval.logs.Line;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.http.HttpError;
import io.tarn.http.WebSocket;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.util.List;

/** A log stream as the frames of Loki's tail. */
final class LokiFrames implements LogStream.Output {
    /** Clients limit a frame's size. */
    private static final int LINES_PER_FRAME = 100;

    private static final long BYTES_PER_FRAME = 1 << 20;

    private final WebSocket socket;

    LokiFrames(WebSocket socket) {
        this.socket = socket;
    }

    @Override
    public void snapshot(List<Line> oldestFirst, List<String> warnings, Live.Cursor cursor) throws IOException {
        if (!warnings.isEmpty()) {
            dropped(warnings.get(0));
        }
        update(oldestFirst, cursor);
    }

    @Override
    public void update(List<Line> lines, Live.Cursor cursor) throws IOException {
        for (int from = 0; from < lines.size(); ) {
            List<Line> some = LogStream.firstWithin(
                    lines.subList(from, Math.min(lines.size(), from + LINES_PER_FRAME)), BYTES_PER_FRAME);
            from += some.size();
            socket.send(json -> {
                json.writeStartObject();
                json.writeFieldName("streams");
                LokiQueries.writeStreams(json, some);
                json.writeEndObject();
            });
        }
    }

    @Override
    public void gap(Live.Gap gap, Live.Cursor cursor) throws IOException {
        dropped(gap.reason());
    }

    /** Loki lists each line that it dropped. Here they are not known, so one entry stands for all. */
    private void dropped(String reason) throws IOException {
        socket.send(json -> {
            json.writeStartObject();
            Json.texts(json, "streams", List.of());
            json.writeArrayFieldStart("dropped_entries");
            json.writeStartObject();
            Json.labels(json, "labels", Labels.of("reason", reason));
            json.writeStringField("timestamp", Long.toString(NanoTimes.now()));
            json.writeEndObject();
            json.writeEndArray();
            json.writeEndObject();
        });
    }

    @Override
    public void keepAlive() throws IOException {
        socket.keepAlive();
    }

    @Override
    public void fail(String message, boolean mayPass) {
        throw new HttpError(mayPass ? 503 : 422, message);
    }
}
