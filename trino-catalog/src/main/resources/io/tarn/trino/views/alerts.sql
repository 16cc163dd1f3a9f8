-- DISTINCT covers a batch that was resent after the dedupe horizon.
SELECT DISTINCT
    tenant, time, host, name, state, attributes, labels,
    nanos, agent_id, boot_id, seq_start, seq_end, ordinal
FROM alerts_raw
