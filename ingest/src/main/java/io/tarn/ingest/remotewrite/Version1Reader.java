package io.tarn.ingest.remotewrite;

import io.tarn.ingest.body.Fields;
import io.tarn.ingest.body.WireText;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.io.IOException;

/** Reads {@code prometheus.WriteRequest}. */
final class Version1Reader {
    private static final WireText METRIC_NAME = new WireText(Labels.METRIC_NAME, 0);

    private final WriteRequest request;

    private Version1Reader(WriteRequest request) {
        this.request = request;
    }

    static void read(byte[] message, WriteRequest request) throws IOException, InvalidBatchException {
        Version1Reader reader = new Version1Reader(request);
        Fields fields = new Fields(message);
        while (fields.next()) {
            switch (fields.number()) {
                case 1 -> fields.message(reader::readSeries);
                case 3 -> fields.message(reader::readMetadata);
                case 4, 5 ->
                    throw InvalidBatchException.malformed(
                            "the body is remote write 2.0; say so in Content-Type: " + RemoteWrite.VERSION_2_TYPE);
                default -> {}
            }
        }
    }

    private void readSeries(Fields fields) throws IOException, InvalidBatchException {
        SeriesDraft draft = request.newSeries();
        while (fields.next()) {
            switch (fields.number()) {
                case 1 -> labelField(draft.labels()).read(fields);
                case 2 -> fields.message(draft::readSample);
                case 3 -> fields.message(exemplar -> draft.readExemplar(exemplar, this::labelField));
                case 4 -> draft.countNativeHistogram();
                default -> {}
            }
        }
        request.add(draft);
    }

    private Fields.MessageReader labelField(LabelsDraft labels) {
        return field -> field.message(label -> {
            WireText name = WireText.EMPTY;
            WireText value = WireText.EMPTY;
            while (label.next()) {
                switch (label.number()) {
                    case 1 -> name = WireText.read(label, request.limits());
                    case 2 -> value = WireText.read(label, request.limits());
                    default -> {}
                }
            }
            labels.add(name);
            labels.add(value);
        });
    }

    private void readMetadata(Fields fields) throws IOException, InvalidBatchException {
        SeriesDraft draft = request.newSeries();
        WireText family = WireText.EMPTY;
        while (fields.next()) {
            switch (fields.number()) {
                case 1 -> draft.setKind(fields.varint());
                case 2 -> family = WireText.read(fields, request.limits());
                case 4 -> draft.setHelp(WireText.read(fields, request.limits()));
                case 5 -> draft.setUnit(WireText.read(fields, request.limits()));
                default -> {}
            }
        }
        draft.labels().add(METRIC_NAME);
        draft.labels().add(family);
        request.add(draft);
    }
}
