package io.tarn.gateway.http;

import io.tarn.gateway.eval.logs.EventPosition;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Hash128;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Writes cursors as opaque text, and reads them back. The first byte tells the kind and its version. */
final class Cursors {
    private static final int OLDEST_FIRST_V1 = 1;
    private static final int NEWEST_FIRST_V1 = 2;
    private static final int STREAM_V1 = 3;

    private interface Writing {
        void to(DataOutputStream out) throws IOException;
    }

    private interface Reading<T> {
        T from(DataInputStream in) throws IOException;
    }

    private Cursors() {}

    static String ofPage(EventPosition last, boolean newestFirst) {
        return write(newestFirst ? NEWEST_FIRST_V1 : OLDEST_FIRST_V1, out -> {
            out.writeLong(last.timeNanos());
            out.writeUTF(last.batch().agentId());
            out.writeUTF(last.batch().bootId());
            out.writeLong(last.batch().seqStart());
            out.writeLong(last.batch().seqEnd());
            out.writeInt(last.ordinal());
            out.writeLong(last.content().high());
            out.writeLong(last.content().low());
        });
    }

    static EventPosition readPage(String text, boolean newestFirst) {
        return read(
                        text,
                        newestFirst ? NEWEST_FIRST_V1 : OLDEST_FIRST_V1,
                        in -> new EventPosition(
                                in.readLong(),
                                new BatchKey(in.readUTF(), in.readUTF(), in.readLong(), in.readLong()),
                                in.readInt(),
                                new Hash128(in.readLong(), in.readLong())))
                .orElseThrow(() -> ApiRequest.invalid("cursor", "it is not the next_cursor of a page in this order"));
    }

    static String ofStream(Live.Cursor cursor) {
        return write(STREAM_V1, out -> {
            out.writeUTF(cursor.topicId());
            out.writeInt(cursor.places().size());
            for (Map.Entry<Integer, Live.Place> place : cursor.places().entrySet()) {
                out.writeInt(place.getKey());
                out.writeLong(place.getValue().offset());
                out.writeInt(place.getValue().lines());
            }
        });
    }

    static Live.Cursor readStream(String text) {
        return read(text, STREAM_V1, in -> {
                    String topicId = in.readUTF();
                    Map<Integer, Live.Place> places = new TreeMap<>();
                    for (int left = in.readInt(); left > 0; left--) {
                        places.put(in.readInt(), new Live.Place(Math.max(0, in.readLong()), Math.max(0, in.readInt())));
                    }
                    return new Live.Cursor(topicId, places);
                })
                .orElseThrow(() -> ApiRequest.invalid("after", "it is not a cursor of this stream"));
    }

    private static String write(int kind, Writing writing) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeByte(kind);
            writing.to(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
    }

    private static <T> Optional<T> read(String text, int kind, Reading<T> reading) {
        try (DataInputStream in = new DataInputStream(
                new ByteArrayInputStream(Base64.getUrlDecoder().decode(text)))) {
            Optional<T> cursor = in.readByte() == kind ? Optional.of(reading.from(in)) : Optional.empty();
            return in.available() == 0 ? cursor : Optional.empty();
        } catch (IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
