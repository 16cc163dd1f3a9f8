package io.tarn.bench.data;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.xerial.snappy.Snappy;

/** Packs series into remote write 1.0 requests, and those into a {@link Spool}. */
public final class RequestWriter implements Closeable {
    private static final int TIMESERIES = 1;
    private static final int LABEL = 1;
    private static final int SAMPLE = 2;

    private final Path file;
    private final int samplesPerRequest;
    private final OutputStream spool;
    private final ByteArrayOutputStream message = new ByteArrayOutputStream();
    private final CodedOutputStream fields = CodedOutputStream.newInstance(message);
    private final List<List<Spool.Request>> rounds = new ArrayList<>();
    private final List<Spool.Request> round = new ArrayList<>();
    private int samples;

    RequestWriter(Path file, int samplesPerRequest) throws IOException {
        this.file = file;
        this.samplesPerRequest = samplesPerRequest;
        this.spool = Files.newOutputStream(file);
    }

    /** The body of a request with one sample. */
    public static byte[] single(String metric, long millis, double value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        write(out, encode(Map.of("__name__", metric)), new long[] {millis}, new double[] {value});
        out.flush();
        return Snappy.compress(bytes.toByteArray());
    }

    /** The label fields of a series. */
    static byte[] encode(Map<String, String> labels) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        CodedOutputStream out = CodedOutputStream.newInstance(bytes, 256);
        try {
            for (Map.Entry<String, String> label : labels.entrySet()) {
                open(
                        out,
                        LABEL,
                        CodedOutputStream.computeStringSize(1, label.getKey())
                                + CodedOutputStream.computeStringSize(2, label.getValue()));
                out.writeString(1, label.getKey());
                out.writeString(2, label.getValue());
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void open(CodedOutputStream out, int field, int bytes) throws IOException {
        out.writeTag(field, WireFormat.WIRETYPE_LENGTH_DELIMITED);
        out.writeUInt32NoTag(bytes);
    }

    private static int sampleBytes(long millis) {
        return CodedOutputStream.computeDoubleSize(1, 0) + CodedOutputStream.computeInt64Size(2, millis);
    }

    private static void write(CodedOutputStream out, byte[] labels, long[] times, double[] values) throws IOException {
        int bytes = labels.length;
        for (long time : times) {
            bytes += 2 + sampleBytes(time);
        }
        open(out, TIMESERIES, bytes);
        out.writeRawBytes(labels);
        for (int i = 0; i < times.length; i++) {
            open(out, SAMPLE, sampleBytes(times[i]));
            out.writeDouble(1, values[i]);
            out.writeInt64(2, times[i]);
        }
    }

    void add(byte[] labels, long[] times, double[] values) throws IOException {
        write(fields, labels, times, values);
        samples += times.length;
        if (samples >= samplesPerRequest) {
            endRequest();
        }
    }

    private void endRequest() throws IOException {
        if (samples > 0) {
            fields.flush();
            byte[] body = Snappy.compress(message.toByteArray());
            spool.write(body);
            round.add(new Spool.Request(body.length, samples));
            message.reset();
            samples = 0;
        }
    }

    void endRound() throws IOException {
        endRequest();
        rounds.add(List.copyOf(round));
        round.clear();
    }

    Spool spool() {
        return new Spool(file, rounds);
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
