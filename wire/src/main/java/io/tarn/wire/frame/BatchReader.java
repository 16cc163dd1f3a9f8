package io.tarn.wire.frame;

import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.BatchRules;
import io.tarn.wire.Exemplar;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.RowBudget;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import io.tarn.wire.Temporality;
import io.tarn.wire.generated.BatchSchema;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.capnproto.DecodeException;
import org.capnproto.MessageReader;
import org.capnproto.PrimitiveList;
import org.capnproto.ReaderOptions;
import org.capnproto.Serialize;
import org.capnproto.Text;
import org.capnproto.TextList;
import org.jspecify.annotations.Nullable;

/** Turns a Cap'n Proto message into a valid batch. */
final class BatchReader {
    private static final int NESTING_LIMIT = 8;
    private static final int LEADING_REFERENCES = 3;

    private final Limits limits;
    private final MessageParts parts;
    private final RowBudget rowBudget;
    private final TextList.Reader symbolTable;
    private final @Nullable String[] symbols;
    private final int[] symbolBytes;
    private final Labels hostLabels;
    private final List<Labels> streams;
    private long storedSeries;

    private BatchReader(BatchSchema.Batch.Reader root, Limits limits) throws InvalidBatchException {
        this.limits = limits;
        this.parts = new MessageParts(limits);
        this.rowBudget = new RowBudget(limits);
        this.symbolTable = root.getSymbols();
        parts.visit(Integer.toUnsignedLong(symbolTable.size()) * Long.BYTES);
        this.symbols = new String[symbolTable.size()];
        this.symbolBytes = new int[symbolTable.size()];
        this.hostLabels = parts.labels(root.getHostLabels());
        this.streams = parts.list(root.getStreams(), Limit.LOGS_PER_BATCH, stream -> parts.labels(stream.getLabels()));
    }

    static Batch read(ByteBuffer message, Limits limits) throws InvalidBatchException {
        try {
            // MessageParts does the measuring, so that a refusal can name the limit.
            MessageReader reader = Serialize.read(message, new ReaderOptions(Long.MAX_VALUE, NESTING_LIMIT));
            if (message.hasRemaining()) {
                throw InvalidBatchException.malformed(message.remaining() + " bytes follow the Cap'n Proto message");
            }
            BatchSchema.Batch.Reader root = reader.getRoot(BatchSchema.Batch.factory);
            return new BatchReader(root, limits).readBatch(root);
        } catch (IOException | RuntimeException e) {
            // A stray pointer shows as any of several unchecked exceptions.
            String cause = e instanceof DecodeException ? e.getMessage() : "it points outside itself";
            throw InvalidBatchException.malformed(
                    "the payload is not a Cap'n Proto Batch in the form that the flags state: " + cause);
        }
    }

    private Batch readBatch(BatchSchema.Batch.Reader root) throws InvalidBatchException {
        BatchKey key = new BatchKey(
                parts.text(root.getAgentId(), Limit.DECOMPRESSED_BYTES),
                parts.text(root.getBootId(), Limit.DECOMPRESSED_BYTES),
                root.getSeqStart(),
                root.getSeqEnd());
        BatchRules.checkKey(key);
        if (!hostLabels.get(Labels.METRIC_NAME).isEmpty()
                || !hostLabels.get("le").isEmpty()) {
            throw InvalidBatchException.malformed("__name__ and le cannot be host labels");
        }
        return new Batch(
                key,
                hostLabels,
                parts.list(root.getSeries(), Limit.SERIES_PER_BATCH, this::readSeries),
                parts.list(root.getLogs(), Limit.LOGS_PER_BATCH, this::readLog),
                parts.list(root.getAlerts(), Limit.ALERTS_PER_BATCH, this::readAlert));
    }

    private Series readSeries(BatchSchema.Series.Reader in) throws InvalidBatchException {
        PrimitiveList.Int.Reader references = in.getSymbolRefs();
        boolean shortForm = references.size() != 0;
        if (shortForm && (references.size() < LEADING_REFERENCES || references.size() % 2 == 0)) {
            throw InvalidBatchException.malformed("symbolRefs must hold a name, a unit, a help text and whole labels");
        }
        if (shortForm && (in.hasName() || in.hasUnit() || in.hasHelp() || in.hasLabels())) {
            throw InvalidBatchException.malformed(
                    "a series with symbolRefs has no name, unit, help or labels of its own");
        }
        String name = field(in.getName(), references, 0, Limit.LABEL_VALUE_BYTES);
        try {
            Series series = new Series(
                    name,
                    shortForm ? labels(references) : parts.labels(in.getLabels()),
                    SchemaEnums.toModel(in.getKind(), MetricKind.values(), "kind"),
                    field(in.getUnit(), references, 1, Limit.LABEL_VALUE_BYTES),
                    field(in.getHelp(), references, 2, Limit.MESSAGE_BYTES),
                    SchemaEnums.toModel(in.getTemporality(), Temporality.values(), "temporality"),
                    in.getStartTimeMs(),
                    parts.list(in.getSamples(), Limit.SAMPLES_PER_SERIES, BatchReader::readSample),
                    parts.list(in.getHistograms(), Limit.SAMPLES_PER_SERIES, this::readHistogram),
                    parts.list(in.getExemplars(), Limit.SAMPLES_PER_SERIES, this::readExemplar));
            BatchRules.checkSeries(series);
            checkExpandedSize(series);
            return series;
        } catch (InvalidBatchException e) {
            throw e.in("series " + InvalidBatchException.quote(name));
        }
    }

    private void checkExpandedSize(Series series) throws InvalidBatchException {
        Labels labels = hostLabels.withAll(series.labels());
        Limit.LABELS_PER_SERIES.check(labels.size(), limits);
        int stored = RowBudget.storedSeries(series, limits);
        storedSeries += stored;
        Limit.SERIES_PER_BATCH.check(storedSeries, limits);
        rowBudget.spendOn(series, labels, stored);
    }

    private String field(Text.Reader own, PrimitiveList.Int.Reader references, int position, Limit limit)
            throws InvalidBatchException {
        return references.size() == 0 ? parts.text(own, limit) : symbol(references.get(position), limit);
    }

    private Labels labels(PrimitiveList.Int.Reader references) throws InvalidBatchException {
        Limit.LABELS_PER_SERIES.check((references.size() - LEADING_REFERENCES) / 2, limits);
        parts.visit((long) references.size() * Integer.BYTES);
        String[] pairs = new String[references.size() - LEADING_REFERENCES];
        for (int i = 0; i < pairs.length; i++) {
            Limit limit = i % 2 == 0 ? Limit.LABEL_KEY_BYTES : Limit.LABEL_VALUE_BYTES;
            pairs[i] = symbol(references.get(LEADING_REFERENCES + i), limit);
        }
        return BatchRules.labels(pairs);
    }

    private String symbol(int index, Limit limit) throws InvalidBatchException {
        if (index < 0 || index >= symbols.length) {
            throw InvalidBatchException.malformed(
                    "symbol " + Integer.toUnsignedString(index) + " is not among the batch's " + symbols.length);
        }
        String symbol = symbols[index];
        if (symbol == null) {
            Text.Reader text = symbolTable.get(index);
            symbol = parts.text(text, limit);
            symbols[index] = symbol;
            symbolBytes[index] = text.size();
        }
        limit.check(symbolBytes[index], limits);
        return symbol;
    }

    private static Sample readSample(BatchSchema.Sample.Reader in) {
        return in.getStale() ? Sample.staleMarker(in.getTimeMs()) : Sample.of(in.getTimeMs(), in.getValue());
    }

    private HistogramSample readHistogram(BatchSchema.HistogramSample.Reader in) throws InvalidBatchException {
        List<HistogramSample.Bucket> buckets = parts.list(
                in.getBuckets(),
                Limit.BUCKETS_PER_SAMPLE,
                bucket -> new HistogramSample.Bucket(bucket.getLe(), bucket.getCount()));
        return new HistogramSample(in.getTimeMs(), buckets, in.getCount(), in.getSum(), in.getStale());
    }

    private Exemplar readExemplar(BatchSchema.Exemplar.Reader in) throws InvalidBatchException {
        return new Exemplar(in.getTimeMs(), in.getValue(), parts.labels(in.getLabels()));
    }

    private LogRecord readLog(BatchSchema.LogRecord.Reader in) throws InvalidBatchException {
        if (Integer.toUnsignedLong(in.getStream()) > streams.size()) {
            throw InvalidBatchException.malformed("a log record names a stream that the batch does not have");
        }
        Labels stream = in.getStream() == 0 ? Labels.EMPTY : streams.get(in.getStream() - 1);
        rowBudget.spend(hostLabels.characters() + stream.characters());
        return new LogRecord(
                in.getTimeNs(),
                SchemaEnums.toModel(in.getSeverity(), Severity.values(), "severity"),
                parts.text(in.getTarget(), Limit.LABEL_VALUE_BYTES),
                parts.lenientText(in.getMessage(), Limit.MESSAGE_BYTES),
                parts.labels(in.getAttributes()),
                stream);
    }

    private Alert readAlert(BatchSchema.Alert.Reader in) throws InvalidBatchException {
        rowBudget.spend(hostLabels.characters());
        String name = parts.text(in.getName(), Limit.LABEL_VALUE_BYTES);
        if (name.isEmpty()) {
            throw InvalidBatchException.malformed("an alert has no name");
        }
        Alert.State state = SchemaEnums.toModel(in.getState(), Alert.State.values(), "state");
        return new Alert(in.getTimeNs(), name, state, parts.labels(in.getAttributes()));
    }
}
