package io.tarn.flink.progress;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * What {@link CommitWatcher} saves.
 *
 * @param identity see {@link StartingPoint#identity}
 * @param offsets for each partition, the next offset to read
 */
record WatcherState(String identity, Map<Integer, Long> offsets) {
    private static final int VERSION = 1;

    byte[] serialize() throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(256);
        out.writeByte(VERSION);
        out.writeUTF(identity);
        out.writeInt(offsets.size());
        for (Map.Entry<Integer, Long> offset : offsets.entrySet()) {
            out.writeInt(offset.getKey());
            out.writeLong(offset.getValue());
        }
        return out.getCopyOfBuffer();
    }

    static WatcherState deserialize(byte[] bytes) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(bytes);
        StateVersions.check(in.readUnsignedByte(), VERSION);
        String identity = in.readUTF();
        Map<Integer, Long> offsets = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            offsets.put(in.readInt(), in.readLong());
        }
        return new WatcherState(identity, offsets);
    }
}
