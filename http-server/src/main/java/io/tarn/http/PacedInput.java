package io.tarn.http;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** A request's body that fails if it comes too slowly, since its reader holds a thread and perhaps a place in a queue. */
final class PacedInput extends FilterInputStream {
    private static final long MIN_BYTES_PER_SECOND = 16 * 1024;

    private final LongSupplier nanoClock;
    private long deadline;

    /** The deadline starts at {@code grace} from now, and each byte puts it off a little. */
    PacedInput(InputStream in, Duration grace, LongSupplier nanoClock) {
        super(in);
        this.nanoClock = nanoClock;
        this.deadline = nanoClock.getAsLong() + grace.toNanos();
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        if (nanoClock.getAsLong() - deadline > 0) {
            throw new IOException("the body comes too slowly");
        }
        int count = in.read(bytes, offset, length);
        deadline += TimeUnit.SECONDS.toNanos(Math.max(0, count)) / MIN_BYTES_PER_SECOND;
        return count;
    }
}
