package io.tarn.agent.logs;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;

/** A place in a text, with the text's first bytes and those just before the place. They tell whether a file is that text. */
final class Mark {
    static final Mark START = new Mark(0, new byte[0], new byte[0]);

    private static final int SAMPLE_BYTES = 256;

    final long offset;
    private final byte[] head;
    private final byte[] tail;

    private Mark(long offset, byte[] head, byte[] tail) {
        this.offset = offset;
        this.head = head;
        this.tail = tail;
    }

    static Mark at(Content content, long offset) throws IOException {
        int length = (int) Math.min(offset, SAMPLE_BYTES);
        return new Mark(offset, content.slice(0, length), content.slice(offset - length, length));
    }

    /** After these bytes, which follow this place. */
    Mark after(byte[] bytes, int count) {
        byte[] newHead = Arrays.copyOf(head, (int) Math.min(offset + count, SAMPLE_BYTES));
        System.arraycopy(bytes, 0, newHead, head.length, newHead.length - head.length);
        byte[] newTail = new byte[newHead.length];
        int fresh = Math.min(count, newTail.length);
        System.arraycopy(tail, tail.length - (newTail.length - fresh), newTail, 0, newTail.length - fresh);
        System.arraycopy(bytes, count - fresh, newTail, newTail.length - fresh, fresh);
        return new Mark(offset + count, newHead, newTail);
    }

    boolean isIn(Content content) throws IOException {
        return Arrays.equals(head, content.slice(0, head.length))
                && Arrays.equals(tail, content.slice(offset - tail.length, tail.length));
    }

    /** Whether the other could be an earlier place in the same text. */
    boolean mayFollow(Mark other) {
        return other.offset < offset && Arrays.equals(head, 0, other.head.length, other.head, 0, other.head.length);
    }

    void write(DataOutputStream out) throws IOException {
        out.writeLong(offset);
        out.writeShort(head.length);
        out.write(head);
        out.writeShort(tail.length);
        out.write(tail);
    }

    static Mark read(DataInputStream in) throws IOException {
        return new Mark(in.readLong(), in.readNBytes(in.readShort()), in.readNBytes(in.readShort()));
    }
}
