package io.tarn.ingest.remotewrite;

import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Digest;
import io.tarn.wire.Hash128;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.Series;
import io.tarn.wire.frame.Frames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.xerial.snappy.Snappy;

/** The two versions of the protocol: from a request's body to frames. */
public enum RemoteWrite {
    VERSION_1,
    VERSION_2;

    static final String VERSION_2_TYPE = "application/x-protobuf;proto=io.prometheus.write.v2.Request";

    /** The version that a Content-Type names. Some 1.0 senders give none. */
    public static Optional<RemoteWrite> ofContentType(String contentType) {
        String type = contentType.replaceAll("[\\s\"]", "").replaceAll("(?i);charset=[^;]*", "");
        if (type.equalsIgnoreCase(VERSION_2_TYPE)) {
            return Optional.of(VERSION_2);
        }
        return type.matches("(?i)|application/x-protobuf(;proto=prometheus\\.WriteRequest)?")
                ? Optional.of(VERSION_1)
                : Optional.empty();
    }

    /** Throws where nothing of the request can be used. */
    public WriteRequest read(byte[] body, Limits limits, long nowMillis) throws InvalidBatchException {
        byte[] message = decompress(body, limits);
        WriteRequest request = new WriteRequest(limits, nowMillis);
        try {
            switch (this) {
                case VERSION_1 -> Version1Reader.read(message, request);
                case VERSION_2 -> Version2Reader.read(message, request);
            }
        } catch (IOException e) {
            throw InvalidBatchException.malformed("the body is not a remote write message: " + e.getMessage());
        }
        return request;
    }

    private static byte[] decompress(byte[] body, Limits limits) throws InvalidBatchException {
        try {
            Limit.DECOMPRESSED_BYTES.check(Integer.toUnsignedLong(Snappy.uncompressedLength(body)), limits);
            if (Snappy.isValidCompressedBuffer(body)) {
                return Snappy.uncompress(body);
            }
        } catch (IOException e) {
            // Reported below, like any other body that is not Snappy.
        }
        throw InvalidBatchException.malformed("the body is not compressed in Snappy's block format");
    }

    /**
     * One frame, or several where one would pass the limits. Their keys come from the body, so a retry has the same.
     * What was taken of it goes in too, since a later retry may find samples no longer too far ahead.
     */
    public static List<byte[]> toFrames(String agentId, byte[] body, WriteRequest request, Limits limits)
            throws InvalidBatchException {
        Hash128 content = new Digest()
                .add(body)
                .add(request.sampleCount())
                .add(request.exemplarCount())
                .add(request.series().size())
                .finish();
        List<byte[]> frames = new ArrayList<>();
        split(
                BatchKey.ofContent(agentId, content),
                request.series(),
                0,
                request.series().size(),
                limits,
                frames);
        return frames;
    }

    private static void split(BatchKey key, List<Series> series, int from, int to, Limits limits, List<byte[]> frames)
            throws InvalidBatchException {
        if (from == to) {
            return;
        }
        BatchKey part = new BatchKey(key.agentId(), key.bootId(), from, to - 1);
        Optional<byte[]> frame = to - from > limits.seriesPerBatch()
                ? Optional.empty()
                : Frames.encodeWithin(
                        new Batch(part, Labels.EMPTY, series.subList(from, to), List.of(), List.of()), limits);
        if (frame.isPresent()) {
            frames.add(frame.get());
        } else if (to - from == 1) {
            throw Limit.FRAME_BYTES
                    .exceeded(limits)
                    .in("series " + InvalidBatchException.quote(series.get(from).name()));
        } else {
            int middle = (from + to) >>> 1;
            split(key, series, from, middle, limits, frames);
            split(key, series, middle, to, limits, frames);
        }
    }
}
