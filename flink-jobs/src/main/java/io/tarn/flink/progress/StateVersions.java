package io.tarn.flink.progress;

import io.tarn.flink.lake.UnsafeStartException;

/** Each piece of the job's state begins with the version of its format. */
public final class StateVersions {
    private StateVersions() {}

    public static void check(int found, int newestKnown) {
        if (found > newestKnown) {
            throw new UnsafeStartException("the saved state has version " + found + ", newer than this Tarn's "
                    + newestKnown + "; upgrade Tarn, or submit the job without state");
        }
    }
}
