package io.tarn.flink.ingest;

import io.tarn.flink.progress.StateVersions;
import io.tarn.iceberg.rows.Admission;
import io.tarn.wire.Hash128;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.StateTtlConfig;
import org.apache.flink.api.common.typeinfo.BasicTypeInfo;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/** {@link Admission}'s memory as checkpointed state of the current sender. An entry lasts for the dedupe horizon. */
final class KeyedMemory implements Admission.Memory {
    private static final byte VERSION = 1;

    private final MapState<String, byte[]> contents;
    private final MapState<String, byte[]> layouts;

    KeyedMemory(RuntimeContext context, Duration horizon) {
        this.contents = context.getMapState(descriptor("batches", horizon));
        this.layouts = context.getMapState(descriptor("histogram-layouts", horizon));
    }

    private static MapStateDescriptor<String, byte[]> descriptor(String name, Duration horizon) {
        MapStateDescriptor<String, byte[]> descriptor = new MapStateDescriptor<>(
                name, BasicTypeInfo.STRING_TYPE_INFO, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
        // The horizon is a least: an entry that has not been cleaned up yet still counts.
        descriptor.enableTimeToLive(
                StateTtlConfig.newBuilder(horizon).returnExpiredIfNotCleanedUp().build());
        return descriptor;
    }

    @Override
    public @Nullable Hash128 content(Hash128 batchIdentity) {
        ByteBuffer value = get(contents, batchIdentity);
        return value == null ? null : Hash128.read(value);
    }

    @Override
    public void rememberContent(Hash128 batchIdentity, Hash128 content) {
        put(contents, batchIdentity, content.writeTo(newValue(Hash128.BYTES)));
    }

    @Override
    public Admission.@Nullable Layout layout(Hash128 histogram) {
        ByteBuffer value = get(layouts, histogram);
        return value == null ? null : new Admission.Layout(value.getLong(), Hash128.read(value));
    }

    @Override
    public void rememberLayout(Hash128 histogram, Admission.Layout layout) {
        put(
                layouts,
                histogram,
                layout.bounds().writeTo(newValue(Long.BYTES + Hash128.BYTES).putLong(layout.startTimeMillis())));
    }

    private static ByteBuffer newValue(int bytes) {
        return ByteBuffer.allocate(1 + bytes).put(VERSION);
    }

    private static @Nullable ByteBuffer get(MapState<String, byte[]> state, Hash128 key) {
        byte[] value;
        try {
            value = state.get(key.toHex());
        } catch (Exception e) {
            throw new FlinkRuntimeException("cannot read the dedupe state", e);
        }
        return value == null ? null : StateVersions.open(value, VERSION);
    }

    @SuppressWarnings("ByteBufferBackingArray") // Always one of newValue's.
    private static void put(MapState<String, byte[]> state, Hash128 key, ByteBuffer value) {
        try {
            state.put(key.toHex(), value.array());
        } catch (Exception e) {
            throw new FlinkRuntimeException("cannot write the dedupe state", e);
        }
    }
}
