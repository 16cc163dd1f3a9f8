package io.tarn.ingest.remotewrite;

import io.tarn.ingest.body.Fields;
import io.tarn.ingest.body.WireText;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code io.prometheus.write.v2.Request}. */
final class Version2Reader {
    /** An empty symbol takes two bytes in the request and some tens in memory. */
    private static final int BYTES_PER_SYMBOL = 8;

    private final WriteRequest request;
    private final List<WireText> symbols = new ArrayList<>();
    private @Nullable Integer strayReference;

    private Version2Reader(WriteRequest request) {
        this.request = request;
    }

    static void read(byte[] message, WriteRequest request) throws IOException, InvalidBatchException {
        Version2Reader reader = new Version2Reader(request);
        // Two passes, because the symbols may come after the series that use them.
        reader.readSymbols(new Fields(message));
        Fields fields = new Fields(message);
        while (fields.next()) {
            if (fields.number() == 5) {
                fields.message(reader::readSeries);
            }
        }
    }

    private void readSymbols(Fields fields) throws IOException, InvalidBatchException {
        while (fields.next()) {
            if (fields.number() == 1) {
                throw InvalidBatchException.malformed("the body is remote write 1.0, but Content-Type says 2.0");
            }
            if (fields.number() == 4) {
                Limit.DECOMPRESSED_BYTES.check((long) symbols.size() * BYTES_PER_SYMBOL, request.limits());
                symbols.add(WireText.read(fields, request.limits()));
            }
        }
        if (!symbols.isEmpty() && symbols.get(0).bytes() != 0) {
            throw InvalidBatchException.malformed("the first symbol must be the empty string");
        }
    }

    private void readSeries(Fields fields) throws IOException, InvalidBatchException {
        SeriesDraft draft = request.newSeries();
        while (fields.next()) {
            switch (fields.number()) {
                case 1 -> labelField(draft.labels()).read(fields);
                case 2 -> fields.message(draft::readSample);
                case 3 -> draft.countNativeHistogram();
                case 4 -> fields.message(exemplar -> draft.readExemplar(exemplar, this::labelField));
                case 5 -> fields.message(metadata -> readMetadata(metadata, draft));
                default -> {}
            }
        }
        if (strayReference != null) {
            throw InvalidBatchException.malformed("symbol " + Integer.toUnsignedString(strayReference)
                    + " is not among the request's " + symbols.size());
        }
        request.add(draft);
    }

    private Fields.MessageReader labelField(LabelsDraft labels) {
        return field -> field.varints(reference -> labels.add(symbol(reference)));
    }

    private void readMetadata(Fields fields, SeriesDraft draft) throws IOException {
        while (fields.next()) {
            switch (fields.number()) {
                case 1 -> draft.setKind(fields.varint());
                case 3 -> draft.setHelp(symbol((int) fields.varint()));
                case 4 -> draft.setUnit(symbol((int) fields.varint()));
                default -> {}
            }
        }
    }

    private WireText symbol(int reference) {
        if (reference >= 0 && reference < symbols.size()) {
            return symbols.get(reference);
        }
        strayReference = reference;
        return WireText.EMPTY;
    }
}
