package io.tarn.flink.ingest;

import static io.tarn.flink.files.RowLayout.text;

import io.tarn.flink.files.RowLayout;
import io.tarn.iceberg.rows.Event;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.rows.Rejection;
import io.tarn.iceberg.tables.TableDefinitions;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Hash128;
import io.tarn.wire.Labels;
import io.tarn.wire.RecordKey;
import io.tarn.wire.Sample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.MapData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;

/** Makes the rows of one record, in the column order of {@link TableDefinitions}. */
final class RecordRows {
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final int NANOS_PER_MICRO = 1000;

    private final TopicRecord record;
    private final RecordKey sender;
    private final StringData tenant;
    private final StringData topicId;
    private final Integer partition;
    private final Long offset;
    private final Map<String, StringData> texts = new HashMap<>();
    private final Map<Labels, MapData> streams = new HashMap<>();

    RecordRows(TopicRecord record, RecordKey sender, String topicId) {
        this.record = record;
        this.sender = sender;
        this.tenant = text(sender.tenant());
        this.topicId = text(topicId);
        this.partition = record.partition();
        this.offset = record.offset();
    }

    void samples(FlatSeries series, Hash128 id, Consumer<RowData> out) {
        StringData metric = shared(series.metric());
        Long high = id.high();
        Long low = id.low();
        TimestampData start = RowLayout.startTime(series.startTimeMillis());
        for (Sample sample : series.samples()) {
            out.accept(GenericRowData.of(
                    tenant,
                    metric,
                    high,
                    low,
                    TimestampData.fromEpochMillis(sample.timeMillis()),
                    sample.stale() ? null : sample.value(),
                    start,
                    series.delta(),
                    topicId,
                    partition,
                    offset));
        }
    }

    RowData series(FlatSeries series, Hash128 id, int day) {
        return GenericRowData.of(
                tenant,
                text(series.metric()),
                id.high(),
                id.low(),
                day,
                map(series.labels().without(Labels.METRIC_NAME)));
    }

    RowData metadata(Family family, int day) {
        return GenericRowData.of(
                tenant,
                text(family.name()),
                day,
                text(family.kind().label()),
                text(family.unit()),
                text(family.help()));
    }

    RowData exemplar(FlatSeries series, Hash128 id, Exemplar exemplar) {
        return GenericRowData.of(
                tenant,
                text(series.metric()),
                id.high(),
                id.low(),
                TimestampData.fromEpochMillis(exemplar.timeMillis()),
                exemplar.value(),
                map(exemplar.labels()),
                topicId,
                partition,
                offset);
    }

    RowData log(Event log) {
        return event(log, log.level(), log.source(), log.message());
    }

    RowData alert(Event alert) {
        return event(alert, alert.source(), alert.level());
    }

    private RowData event(Event event, String... ownColumns) {
        long nanos = event.timeNanos();
        int belowMicro = Math.floorMod(nanos, NANOS_PER_MICRO);
        TimestampData time = TimestampData.fromEpochMillis(
                Math.floorDiv(nanos, NANOS_PER_MILLI), (int) Math.floorMod(nanos, NANOS_PER_MILLI) - belowMicro);
        List<Object> fields = new ArrayList<>(List.of(tenant, time, belowMicro, shared(event.host())));
        for (String column : ownColumns) {
            fields.add(text(column));
        }
        BatchKey key = event.batch();
        Collections.addAll(
                fields,
                map(event.attributes()),
                streams.computeIfAbsent(event.labels(), RecordRows::map),
                shared(key.agentId()),
                shared(key.bootId()));
        Collections.addAll(fields, key.seqStart(), key.seqEnd(), event.ordinal(), topicId, partition, offset);
        return GenericRowData.of(fields.toArray());
    }

    private StringData shared(String text) {
        return texts.computeIfAbsent(text, RowLayout::text);
    }

    RowData quarantine(Rejection rejection) {
        return GenericRowData.of(
                tenant,
                TimestampData.fromEpochMillis(record.timeMillis()),
                text(sender.agentId()),
                text(rejection.reason().label()),
                text(rejection.detail()),
                record.key(),
                rejection.payload(),
                topicId,
                partition,
                offset);
    }

    private static MapData map(Labels labels) {
        Map<StringData, StringData> map = new LinkedHashMap<>();
        for (int i = 0; i < labels.size(); i++) {
            map.put(text(labels.name(i)), text(labels.value(i)));
        }
        return new GenericMapData(map);
    }
}
