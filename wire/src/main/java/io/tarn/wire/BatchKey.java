package io.tarn.wire;

/** With the tenant, the identity of a batch: a second batch with the same key is a duplicate or a conflict. */
public record BatchKey(String agentId, String bootId, long seqStart, long seqEnd) {}
