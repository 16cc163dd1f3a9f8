package io.tarn.agent.logs;

import io.tarn.agent.queue.Stored;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the ledger holds of the logs. A position that has not moved is the same object, so two states compare cheaply.
 *
 * @param sinceMillis when each glob was first met
 */
record LogState(Map<String, Long> sinceMillis, List<Position> positions) {
    static final LogState EMPTY = new LogState(Map.of(), List.of());

    static LogState read(DataInputStream in) throws IOException {
        LogState state = new LogState(new TreeMap<>(), new ArrayList<>());
        for (int left = in.readInt(); left > 0; left--) {
            state.sinceMillis.put(in.readUTF(), in.readLong());
        }
        for (int left = in.readInt(); left > 0; left--) {
            state.positions.add(Position.read(in));
        }
        return state;
    }

    byte[] toBytes() {
        return Stored.bytes(out -> {
            out.writeInt(sinceMillis.size());
            for (Map.Entry<String, Long> since : sinceMillis.entrySet()) {
                out.writeUTF(since.getKey());
                out.writeLong(since.getValue());
            }
            out.writeInt(positions.size());
            for (Position position : positions) {
                position.write(out);
            }
        });
    }
}
