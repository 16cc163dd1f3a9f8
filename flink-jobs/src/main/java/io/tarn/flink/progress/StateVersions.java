package io.tarn.flink.progress;

import io.tarn.flink.lake.UnsafeStartException;
import java.nio.ByteBuffer;

/**
 * A piece of the job's state that is bytes begins with the version of its format. The others have it at the end of their
 * names, and Flink passes over a name that the job does not ask for. So a release that changes such a name must also
 * raise the version of {@link WatcherState}, which every restore reads.
 */
public final class StateVersions {
    private StateVersions() {}

    /** What follows the version in the first byte. */
    public static ByteBuffer open(byte[] value, int newestKnown) {
        check(Byte.toUnsignedInt(value[0]), newestKnown);
        return ByteBuffer.wrap(value).position(1);
    }

    static void check(int found, int newestKnown) {
        if (found > newestKnown) {
            throw new UnsafeStartException("the saved state has version " + found + ", newer than this Tarn's "
                    + newestKnown + "; upgrade Tarn, or submit the job without state");
        }
    }
}
