package io.tarn.wire;

/** With the tenant, the identity of a batch: a second batch with the same key is a duplicate or a conflict. */
public record BatchKey(String agentId, String bootId, long seqStart, long seqEnd) {
    /** Begins the boot id of a key that ingest made. Agents may not use it. */
    public static final String CONTENT_PREFIX = "content:";

    /** The key for a protocol that numbers nothing. */
    public static BatchKey ofContent(String agentId, Hash128 content) {
        return new BatchKey(agentId, CONTENT_PREFIX + content.toHex(), 0, 0);
    }

    public boolean isFromContent() {
        return bootId.startsWith(CONTENT_PREFIX);
    }

    /** A fixed-size stand-in for the whole identity. Receipts and the job's state store this value. */
    public Hash128 identity(String tenant) {
        return new Digest()
                .add(tenant)
                .add(agentId)
                .add(bootId)
                .add(seqStart)
                .add(seqEnd)
                .finish();
    }

    @Override
    public String toString() {
        return "agent " + agentId + ", boot " + bootId + ", sequence " + seqStart + " to " + seqEnd;
    }
}
