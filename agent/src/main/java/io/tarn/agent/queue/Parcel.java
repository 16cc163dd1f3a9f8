package io.tarn.agent.queue;

import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.frame.Frames;
import java.io.DataInputStream;
import java.io.IOException;

/** A batch on its way. Its file has the key in front of the frame, so that an upload decodes nothing. */
final class Parcel {
    final BatchFolder.Entry entry;
    final BatchKey key;
    final byte[] frame;

    Parcel(BatchFolder.Entry entry, DataInputStream content) throws IOException {
        this.entry = entry;
        this.key = new BatchKey(content.readUTF(), content.readUTF(), content.readLong(), content.readLong());
        this.frame = content.readAllBytes();
    }

    static byte[] contentOf(Batch batch) {
        return Stored.bytes(out -> {
            out.writeUTF(batch.key().agentId());
            out.writeUTF(batch.key().bootId());
            out.writeLong(batch.key().seqStart());
            out.writeLong(batch.key().seqEnd());
            out.write(Frames.encode(batch));
        });
    }
}
