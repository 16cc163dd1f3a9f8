package io.tarn.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * The key of a Kafka record, whose value is the batch's frame. One sender's batches share a key, so they share a
 * partition and keep their order.
 */
public record RecordKey(String tenant, String agentId) {
    /** The first field is the version of the record format. */
    private static final String PREFIX = "1/";

    /** Room for the key and Kafka's own framing, on top of the frame. */
    public static final int RECORD_OVERHEAD_BYTES = 64 * 1024;

    public byte[] encode() {
        return (PREFIX + tenant + "/" + agentId).getBytes(UTF_8);
    }

    public static RecordKey decode(byte @Nullable [] key) throws InvalidBatchException {
        String text = key == null ? "" : new String(key, UTF_8);
        int tenantEnd = text.indexOf('/', PREFIX.length());
        if (!text.startsWith(PREFIX) || tenantEnd < 0 || !Tenants.isValid(text.substring(PREFIX.length(), tenantEnd))) {
            throw new InvalidBatchException(
                    InvalidBatchException.Kind.MALFORMED, "the record's key is not " + PREFIX + "<tenant>/<agent id>");
        }
        return new RecordKey(text.substring(PREFIX.length(), tenantEnd), text.substring(tenantEnd + 1));
    }
}
