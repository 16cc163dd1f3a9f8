package io.tarn.wire.frame;

import static java.util.Objects.requireNonNull;

import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Series;
import io.tarn.wire.generated.BatchSchema;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.capnproto.ArrayOutputStream;
import org.capnproto.MessageBuilder;
import org.capnproto.PrimitiveList;
import org.capnproto.Serialize;
import org.capnproto.StructBuilder;
import org.capnproto.StructList;
import org.capnproto.Text;
import org.capnproto.TextList;

/** Turns a batch into a Cap'n Proto message. Series take the short form, with their text in the symbol table. */
final class BatchWriter {
    private static final int SPARE_WORDS = 2048;
    private static final int WORDS_PER_SERIES = 16;
    private static final long WORDS_PER_SAMPLE = 3;
    private static final int WORDS_PER_LOG = 8;
    private static final long WORDS_PER_LABEL = 4;
    private static final int MAX_FIRST_WORDS = 1 << 20;

    private final Map<String, Integer> symbols = new LinkedHashMap<>();

    /** Numbered from 1. */
    private final Map<Labels, Integer> streams = new LinkedHashMap<>();

    private BatchWriter() {}

    static byte[] write(Batch batch) {
        MessageBuilder message = new MessageBuilder(likelyWords(batch));
        new BatchWriter().write(batch, message.initRoot(BatchSchema.Batch.factory));
        byte[] bytes = new byte[Math.toIntExact(Serialize.computeSerializedSizeInWords(message) * Long.BYTES)];
        try {
            Serialize.write(new ArrayOutputStream(ByteBuffer.wrap(bytes)), message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes;
    }

    /** A message that fits its first segment has no far pointers, which take room, and time to follow. */
    private static int likelyWords(Batch batch) {
        long words = SPARE_WORDS;
        for (Series series : batch.series()) {
            words += WORDS_PER_SERIES
                    + series.labels().size()
                    + WORDS_PER_SAMPLE * series.samples().size();
        }
        for (LogRecord log : batch.logs()) {
            words += WORDS_PER_LOG
                    + (log.target().length()
                                    + log.message().length()
                                    + log.attributes().characters())
                            / Long.BYTES
                    + WORDS_PER_LABEL * log.attributes().size();
        }
        return (int) Math.min(words, MAX_FIRST_WORDS);
    }

    private void write(Batch batch, BatchSchema.Batch.Builder out) {
        out.setAgentId(batch.key().agentId());
        out.setBootId(batch.key().bootId());
        out.setSeqStart(batch.key().seqStart());
        out.setSeqEnd(batch.key().seqEnd());
        writeLabels(batch.hostLabels(), out::initHostLabels);
        writeAll(batch.series(), out::initSeries, this::writeSeries);
        writeAll(batch.logs(), out::initLogs, this::writeLog);
        writeAll(
                List.copyOf(streams.keySet()),
                out::initStreams,
                (labels, target) -> writeLabels(labels, target::initLabels));
        writeAll(batch.alerts(), out::initAlerts, BatchWriter::writeAlert);
        TextList.Builder table = out.initSymbols(symbols.size());
        symbols.forEach((text, index) -> table.set(index, new Text.Reader(text)));
    }

    private void writeSeries(Series series, BatchSchema.Series.Builder out) {
        Labels labels = series.labels();
        PrimitiveList.Int.Builder references = out.initSymbolRefs(3 + 2 * labels.size());
        references.set(0, symbol(series.name()));
        references.set(1, symbol(series.unit()));
        references.set(2, symbol(series.help()));
        for (int i = 0; i < labels.size(); i++) {
            references.set(3 + 2 * i, symbol(labels.name(i)));
            references.set(4 + 2 * i, symbol(labels.value(i)));
        }
        out.setKind(SchemaEnums.toSchema(series.kind(), BatchSchema.MetricKind.values()));
        out.setTemporality(SchemaEnums.toSchema(series.temporality(), BatchSchema.Temporality.values()));
        out.setStartTimeMs(series.startTimeMillis());
        writeAll(series.samples(), out::initSamples, (sample, target) -> {
            target.setTimeMs(sample.timeMillis());
            target.setValue(sample.value());
            target.setStale(sample.stale());
        });
        writeAll(series.histograms(), out::initHistograms, BatchWriter::writeHistogram);
        writeAll(series.exemplars(), out::initExemplars, (exemplar, target) -> {
            target.setTimeMs(exemplar.timeMillis());
            target.setValue(exemplar.value());
            writeLabels(exemplar.labels(), target::initLabels);
        });
    }

    private int symbol(String text) {
        Integer known = symbols.get(text);
        if (known != null) {
            return known;
        }
        symbols.put(text, symbols.size());
        return symbols.size() - 1;
    }

    private static void writeHistogram(HistogramSample sample, BatchSchema.HistogramSample.Builder out) {
        out.setTimeMs(sample.timeMillis());
        out.setCount(sample.count());
        out.setSum(sample.sum());
        out.setStale(sample.stale());
        writeAll(sample.buckets(), out::initBuckets, (bucket, target) -> {
            target.setLe(bucket.upperBound());
            target.setCount(bucket.count());
        });
    }

    private void writeLog(LogRecord log, BatchSchema.LogRecord.Builder out) {
        out.setTimeNs(log.timeNanos());
        out.setSeverity(SchemaEnums.toSchema(log.severity(), BatchSchema.Severity.values()));
        out.setTarget(log.target());
        out.setMessage(log.message());
        writeLabels(log.attributes(), out::initAttributes);
        if (!log.stream().isEmpty()) {
            streams.putIfAbsent(log.stream(), streams.size() + 1);
            out.setStream(requireNonNull(streams.get(log.stream())));
        }
    }

    private static void writeAlert(Alert alert, BatchSchema.Alert.Builder out) {
        out.setTimeNs(alert.timeNanos());
        out.setName(alert.name());
        out.setState(SchemaEnums.toSchema(alert.state(), BatchSchema.AlertState.values()));
        writeLabels(alert.attributes(), out::initAttributes);
    }

    private static void writeLabels(Labels labels, IntFunction<StructList.Builder<BatchSchema.Label.Builder>> init) {
        if (labels.isEmpty()) {
            return;
        }
        StructList.Builder<BatchSchema.Label.Builder> list = init.apply(labels.size());
        for (int i = 0; i < labels.size(); i++) {
            list.get(i).setName(labels.name(i));
            list.get(i).setValue(labels.value(i));
        }
    }

    private static <T, B extends StructBuilder> void writeAll(
            List<T> items, IntFunction<StructList.Builder<B>> init, BiConsumer<T, B> write) {
        if (items.isEmpty()) {
            return;
        }
        StructList.Builder<B> list = init.apply(items.size());
        int index = 0;
        for (T item : items) {
            write.accept(item, list.get(index++));
        }
    }
}
