package io.tarn.agent.queue;

import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The file whose replacement commits: a batch is in the queue once its number is below {@code next}.
 *
 * @param dropping whether something was dropped that the agent has not yet raised its alert for
 * @param states of the collectors, by name, as they stood after those batches
 */
record Ledger(long next, boolean dropping, Map<String, byte[]> states) {
    static Optional<Ledger> read(Path file) throws IOException {
        Optional<DataInputStream> content = SealedFiles.read(file);
        if (content.isEmpty()) {
            return Optional.empty();
        }
        DataInputStream in = content.get();
        Ledger ledger = new Ledger(in.readLong(), in.readBoolean(), new TreeMap<>());
        for (int left = in.readInt(); left > 0; left--) {
            ledger.states.put(in.readUTF(), in.readNBytes(in.readInt()));
        }
        return Optional.of(ledger);
    }

    void write(Path file) throws IOException {
        SealedFiles.write(file, Stored.bytes(out -> {
            out.writeLong(next);
            out.writeBoolean(dropping);
            out.writeInt(states.size());
            for (Map.Entry<String, byte[]> state : states.entrySet()) {
                out.writeUTF(state.getKey());
                out.writeInt(state.getValue().length);
                out.write(state.getValue());
            }
        }));
        SealedFiles.syncFolder(requireNonNull(file.getParent()));
    }
}
