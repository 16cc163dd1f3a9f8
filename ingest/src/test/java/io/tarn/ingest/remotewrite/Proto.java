package io.tarn.ingest.remotewrite;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.xerial.snappy.Snappy;

/** Writes protobuf messages field by field, to make remote write requests. */
public final class Proto {
    public static final long STALE_BITS = 0x7ff0000000000002L;

    private interface Field {
        void write(CodedOutputStream out) throws IOException;
    }

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    /** A 1.0 series. */
    public static Proto series(Labels labels, List<Sample> samples) {
        Proto series = labels(labels);
        samples.forEach(sample -> series.message(2, sample(sample)));
        return series;
    }

    /** The start of a 1.0 series or exemplar. */
    public static Proto labels(Labels labels) {
        Proto message = new Proto();
        labels.toMap()
                .forEach((name, value) ->
                        message.message(1, new Proto().text(1, name).text(2, value)));
        return message;
    }

    public static Proto sample(Sample sample) {
        return new Proto()
                .bits(1, sample.stale() ? STALE_BITS : Double.doubleToLongBits(sample.value()))
                .number(2, sample.timeMillis());
    }

    public Proto message(int field, Proto message) {
        return bytes(field, message.toBytes());
    }

    public Proto text(int field, String text) {
        return bytes(field, text.getBytes(UTF_8));
    }

    public Proto bytes(int field, byte[] value) {
        return add(out -> out.writeByteArray(field, value));
    }

    public Proto number(int field, long value) {
        return add(out -> out.writeInt64(field, value));
    }

    public Proto bits(int field, long value) {
        return add(out -> out.writeFixed64(field, value));
    }

    /** Packed references, each below 128. */
    public Proto references(int field, int... references) {
        byte[] packed = new byte[references.length];
        IntStream.range(0, packed.length).forEach(i -> packed[i] = (byte) references[i]);
        return bytes(field, packed);
    }

    /** The start of a 2.0 request. The empty symbol comes first by itself. */
    public static Proto symbols(String... symbols) {
        Proto request = new Proto().text(4, "");
        Stream.of(symbols).forEach(symbol -> request.text(4, symbol));
        return request;
    }

    private Proto add(Field field) {
        CodedOutputStream out = CodedOutputStream.newInstance(bytes, 64);
        try {
            field.write(out);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }

    public byte[] toBytes() {
        return bytes.toByteArray();
    }

    public byte[] toBody() throws IOException {
        return Snappy.compress(toBytes());
    }
}
