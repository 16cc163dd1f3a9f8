package io.tarn.gateway.http;

import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Line;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.http.EventStream;
import io.tarn.http.Exchange;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A log stream as server-sent events. Each has its cursor as its id too, so a browser resumes by itself. */
final class LogEvents implements LogStream.Output {
    private final EventStream events;

    LogEvents(EventStream events) {
        this.events = events;
    }

    @Override
    public void snapshot(List<Line> oldestFirst, List<String> warnings, Live.Cursor cursor) throws IOException {
        send("log_tail_snapshot", cursor, json -> {
            EventEndpoints.writeRecords(json, EventSearch.Kind.LOGS, oldestFirst);
            json.writeBooleanField("partial", !warnings.isEmpty());
            if (!warnings.isEmpty()) {
                Json.texts(json, "warnings", warnings);
            }
        });
    }

    @Override
    public void update(List<Line> lines, Live.Cursor cursor) throws IOException {
        send("log_tail_update", cursor, json -> EventEndpoints.writeRecords(json, EventSearch.Kind.LOGS, lines));
    }

    @Override
    public void gap(Live.Gap gap, Live.Cursor cursor) throws IOException {
        send("log_tail_gap", cursor, json -> {
            json.writeStringField("after", Cursors.ofStream(gap.after()));
            json.writeStringField("reason", gap.reason());
        });
    }

    private void send(String name, Live.Cursor cursor, Exchange.JsonBody fields) throws IOException {
        String text = Cursors.ofStream(cursor);
        events.send(name, Optional.of(text), json -> {
            json.writeStartObject();
            fields.write(json);
            json.writeStringField("cursor", text);
            json.writeEndObject();
        });
    }

    @Override
    public void keepAlive() throws IOException {
        events.keepAlive();
    }

    @Override
    public void moved(Live.Cursor cursor) throws IOException {
        events.sendId(Cursors.ofStream(cursor));
    }

    @Override
    public void fail(String message, boolean mayPass) throws IOException {
        events.send("log_tail_error", Optional.empty(), json -> {
            json.writeStartObject();
            json.writeStringField("errorType", mayPass ? "unavailable" : "execution");
            json.writeStringField("error", message);
            json.writeEndObject();
        });
    }
}
