package io.tarn.agent.queue;

import io.tarn.wire.Labels;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Writes and reads the parts of the agent's files. */
public final class Stored {
    /** Puts one thing into a stream. */
    public interface Content {
        void writeTo(DataOutputStream out) throws IOException;
    }

    private Stored() {}

    public static byte[] bytes(Content content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            content.writeTo(new DataOutputStream(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static void writeLabels(DataOutputStream out, Labels labels) throws IOException {
        out.writeInt(labels.size());
        for (int i = 0; i < labels.size(); i++) {
            out.writeUTF(labels.name(i));
            out.writeUTF(labels.value(i));
        }
    }

    public static Labels readLabels(DataInputStream in) throws IOException {
        String[] pairs = new String[2 * in.readInt()];
        for (int i = 0; i < pairs.length; i++) {
            pairs[i] = in.readUTF();
        }
        return Labels.of(pairs);
    }
}
