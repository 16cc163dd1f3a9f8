SELECT DISTINCT
    tenant, time, agent_id, reason, detail, record_key, payload,
    kafka_topic_id, kafka_partition, kafka_offset
FROM quarantine_raw
