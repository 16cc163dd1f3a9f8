package io.tarn.flink.ingest;

import io.tarn.flink.progress.StartingPoint;
import io.tarn.iceberg.rows.Event;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.rows.Flattener;
import io.tarn.iceberg.rows.Verdict;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.wire.Batch;
import io.tarn.wire.Digest;
import io.tarn.wire.Hash128;
import io.tarn.wire.Series;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.flink.table.data.RowData;

/** Deals a verdict out to the tables that lack its record. */
final class Splitter {

    private final StartingPoint start;
    private final BiConsumer<LakeTable, RowData> out;

    private final DailyRows written = new DailyRows();

    Splitter(StartingPoint start, BiConsumer<LakeTable, RowData> out) {
        this.start = start;
        this.out = out;
    }

    void split(TopicRecord record, Verdict verdict) {
        Set<LakeTable> lacking = EnumSet.allOf(LakeTable.class);
        lacking.removeIf(table -> !start.isMissing(table, record.partition(), record.offset()));
        if (lacking.isEmpty()) {
            return;
        }
        RecordRows rows = new RecordRows(record, verdict.sender(), start.topicId());
        if (lacking.contains(LakeTable.QUARANTINE)) {
            verdict.rejection().ifPresent(rejection -> out.accept(LakeTable.QUARANTINE, rows.quarantine(rejection)));
        }
        verdict.batch().ifPresent(batch -> {
            Hash128 tenant = DailyRows.saltOf(verdict.sender().tenant());
            if (lacking.contains(LakeTable.METADATA)) {
                splitFamilies(batch, tenant, dayOf(record.timeMillis()), rows);
            }
            for (Series series : batch.series()) {
                Flattener.flatten(batch.hostLabels(), series).forEach(flat -> splitSeries(flat, tenant, rows, lacking));
            }
            for (int i = 0; lacking.contains(LakeTable.LOGS) && i < batch.logs().size(); i++) {
                out.accept(LakeTable.LOGS, rows.log(Event.ofLog(batch, i)));
            }
            for (int i = 0;
                    lacking.contains(LakeTable.ALERTS) && i < batch.alerts().size();
                    i++) {
                out.accept(LakeTable.ALERTS, rows.alert(Event.ofAlert(batch, i)));
            }
        });
    }

    private void splitFamilies(Batch batch, Hash128 tenant, int day, RecordRows rows) {
        batch.series().stream()
                .flatMap(series -> Family.of(series).stream())
                .distinct()
                .forEach(family -> {
                    Hash128 id = new Digest()
                            .add(family.name())
                            .add(family.kind().label())
                            .add(family.unit())
                            .add(family.help())
                            .finish();
                    if (written.add(tenant, id, day)) {
                        out.accept(LakeTable.METADATA, rows.metadata(family, day));
                    }
                });
    }

    private void splitSeries(FlatSeries series, Hash128 tenant, RecordRows rows, Set<LakeTable> lacking) {
        Hash128 id = Hash128.ofSeries(series.labels());
        if (lacking.contains(LakeTable.SERIES)) {
            int previousDay = Integer.MIN_VALUE;
            int samples = series.samples().size();
            for (int i = 0; i < samples + series.exemplars().size(); i++) {
                int day = dayOf(
                        i < samples
                                ? series.samples().get(i).timeMillis()
                                : series.exemplars().get(i - samples).timeMillis());
                if (day != previousDay && written.add(tenant, id, day)) {
                    out.accept(LakeTable.SERIES, rows.series(series, id, day));
                }
                previousDay = day;
            }
        }
        if (lacking.contains(LakeTable.SAMPLES)) {
            rows.samples(series, id, row -> out.accept(LakeTable.SAMPLES, row));
        }
        if (lacking.contains(LakeTable.EXEMPLARS)) {
            series.exemplars()
                    .forEach(exemplar -> out.accept(LakeTable.EXEMPLARS, rows.exemplar(series, id, exemplar)));
        }
    }

    private static int dayOf(long millis) {
        return Partitioning.DAY.of(millis);
    }
}
