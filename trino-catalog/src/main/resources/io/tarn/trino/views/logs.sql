-- DISTINCT covers a batch that was resent after the dedupe horizon. Equal lines differ in their batch or ordinal.
SELECT DISTINCT
    tenant, time, host, severity, target, message, attributes, labels,
    nanos, agent_id, boot_id, seq_start, seq_end, ordinal
FROM logs_raw
