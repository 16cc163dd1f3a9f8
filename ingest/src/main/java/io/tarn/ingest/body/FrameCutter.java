package io.tarn.ingest.body;

import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.frame.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Makes one frame of a request's items, or several where one would pass the limits. A frame's sequence numbers are the places of its items.
 *
 * @param maxItems in one frame
 * @param nameOf an item, for an error
 */
public record FrameCutter<T>(
        Limits limits, int maxItems, BiFunction<BatchKey, List<T>, Batch> batchOf, Function<T, String> nameOf) {
    public List<byte[]> cut(BatchKey key, List<T> items) throws InvalidBatchException {
        List<byte[]> frames = new ArrayList<>();
        if (!items.isEmpty()) {
            cut(key, items, 0, items.size(), frames);
        }
        return frames;
    }

    private void cut(BatchKey key, List<T> items, int from, int to, List<byte[]> frames) throws InvalidBatchException {
        BatchKey part = new BatchKey(key.agentId(), key.bootId(), from, to - 1);
        Optional<byte[]> frame = to - from > maxItems
                ? Optional.empty()
                : Frames.encodeWithin(batchOf.apply(part, items.subList(from, to)), limits);
        if (frame.isPresent()) {
            frames.add(frame.get());
        } else if (to - from == 1) {
            throw Limit.FRAME_BYTES.exceeded(limits).in(nameOf.apply(items.get(from)));
        } else {
            int middle = (from + to) >>> 1;
            cut(key, items, from, middle, frames);
            cut(key, items, middle, to, frames);
        }
    }
}
