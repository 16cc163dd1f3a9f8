package io.tarn.agent.logs;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/**
 * How far a text has been read.
 *
 * @param origin the path that the text is or was written to
 * @param inode of its file, or {@link #TRUNCATED}; device numbers do not outlast a reboot
 * @param seenMillis when the mark last moved, or the text was last known to be there
 */
record Position(String origin, long inode, Mark mark, long seenMillis) {
    /** The file no longer holds the text, so only a copy can. */
    static final long TRUNCATED = -1;

    Position seenAt(long millis) {
        return new Position(origin, inode, mark, millis);
    }

    void write(DataOutputStream out) throws IOException {
        out.writeUTF(origin);
        out.writeLong(inode);
        mark.write(out);
        out.writeLong(seenMillis);
    }

    static Position read(DataInputStream in) throws IOException {
        return new Position(in.readUTF(), in.readLong(), Mark.read(in), in.readLong());
    }
}
