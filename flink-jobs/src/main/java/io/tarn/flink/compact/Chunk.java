package io.tarn.flink.compact;

import io.tarn.config.Tier;
import io.tarn.flink.files.SeriesKey;
import io.tarn.iceberg.samples.Samples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.flink.table.data.StringData;

/** The samples of one series in one hour, which bounds their number. */
record Chunk(Place place, Samples samples) {
    private static final int STALE = 1;
    private static final int DELTA = 2;
    private static final int BYTES_PER_SAMPLE = 3 * Long.BYTES + 1;

    /** Where a chunk belongs, in the order of the table's files. */
    record Place(SeriesKey series, long hourStart) implements Comparable<Place> {
        @Override
        public int compareTo(Place other) {
            int order = Long.compare(Tier.DAY.floor(hourStart), Tier.DAY.floor(other.hourStart));
            order = order != 0 ? order : series.compareTo(other.series);
            return order != 0 ? order : Long.compare(hourStart, other.hourStart);
        }
    }

    void write(DataOutput out) throws IOException {
        byte[] tenant = place.series.tenant().toBytes();
        byte[] metric = place.series.metric().toBytes();
        byte[] bytes = new byte
                [3 * Integer.BYTES
                        + tenant.length
                        + metric.length
                        + 3 * Long.BYTES
                        + samples.size() * BYTES_PER_SAMPLE];
        ByteBuffer fields = ByteBuffer.wrap(bytes)
                .putInt(tenant.length)
                .put(tenant)
                .putInt(metric.length)
                .put(metric)
                .putLong(place.series.high())
                .putLong(place.series.low())
                .putLong(place.hourStart)
                .putInt(samples.size());
        for (int i = 0; i < samples.size(); i++) {
            fields.putLong(samples.time(i))
                    .putDouble(samples.value(i))
                    .putLong(samples.startTime(i))
                    .put((byte) ((samples.isStale(i) ? STALE : 0) | (samples.isDelta(i) ? DELTA : 0)));
        }
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    static Chunk read(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        ByteBuffer fields = ByteBuffer.wrap(bytes);
        Place place = new Place(
                new SeriesKey(text(fields), text(fields), fields.getLong(), fields.getLong()), fields.getLong());
        int size = fields.getInt();
        Samples.Builder samples = new Samples.Builder(size);
        for (int i = 0; i < size; i++) {
            long time = fields.getLong();
            double value = fields.getDouble();
            long startTime = fields.getLong();
            int flags = fields.get();
            samples.add(time, value, (flags & STALE) != 0, (flags & DELTA) != 0, startTime);
        }
        return new Chunk(place, samples.build());
    }

    private static StringData text(ByteBuffer fields) {
        byte[] text = new byte[fields.getInt()];
        fields.get(text);
        return StringData.fromBytes(text);
    }
}
