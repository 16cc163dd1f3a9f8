package io.tarn.ingest.body;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import io.tarn.wire.InvalidBatchException;
import java.io.IOException;
import java.util.function.IntConsumer;

/** Walks the fields of one protobuf message. A field of the wrong wire type is an error; an unknown one is skipped. */
public final class Fields {
    private final CodedInputStream in;
    private final RepeatedTexts texts;
    private int tag;
    private boolean consumed = true;

    /** Reads a nested message. */
    public interface MessageReader {
        void read(Fields fields) throws IOException, InvalidBatchException;
    }

    public Fields(byte[] message) {
        this.in = CodedInputStream.newInstance(message);
        this.texts = new RepeatedTexts(message);
    }

    /** Moves to the next field, and tells whether there is one. */
    public boolean next() throws IOException {
        if (!consumed && !in.skipField(tag)) {
            throw new InvalidProtocolBufferException("a group ends that never began");
        }
        tag = in.readTag();
        consumed = tag == 0;
        return tag != 0;
    }

    public int number() {
        return WireFormat.getTagFieldNumber(tag);
    }

    public long varint() throws IOException {
        expect(WireFormat.WIRETYPE_VARINT);
        return in.readInt64();
    }

    public long fixed64() throws IOException {
        expect(WireFormat.WIRETYPE_FIXED64);
        return in.readFixed64();
    }

    /** One that is longer than {@code maxBytes} is skipped. */
    public WireText text(int maxBytes) throws IOException {
        expect(WireFormat.WIRETYPE_LENGTH_DELIMITED);
        int length = in.readRawVarint32();
        int offset = in.getTotalBytesRead();
        in.skipRawBytes(length);
        return length > maxBytes ? WireText.TOO_LONG : texts.at(offset, length);
    }

    /** Bytes that are not UTF-8 become U+FFFD. */
    public String lenientText() throws IOException {
        expect(WireFormat.WIRETYPE_LENGTH_DELIMITED);
        return in.readString();
    }

    /** A repeated number, packed or not. */
    public void varints(IntConsumer each) throws IOException {
        if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_VARINT) {
            each.accept((int) varint());
            return;
        }
        expect(WireFormat.WIRETYPE_LENGTH_DELIMITED);
        int outer = in.pushLimit(in.readRawVarint32());
        while (!in.isAtEnd()) {
            each.accept(in.readUInt32());
        }
        in.popLimit(outer);
    }

    /** The reader must go on until {@link #next} is false. */
    public void message(MessageReader reader) throws IOException, InvalidBatchException {
        expect(WireFormat.WIRETYPE_LENGTH_DELIMITED);
        int outer = in.pushLimit(in.readRawVarint32());
        reader.read(this);
        in.popLimit(outer);
    }

    private void expect(int wireType) throws InvalidProtocolBufferException {
        if (WireFormat.getTagWireType(tag) != wireType) {
            throw new InvalidProtocolBufferException("field " + number() + " has the wrong wire type");
        }
        consumed = true;
    }
}
