package io.tarn.config;

/**
 * The {@code [ingest]} table.
 *
 * @param concurrentRequests how many request bodies are held in memory at once
 * @param rememberedBatches how many batch keys are kept to answer {@code duplicate} and 409
 */
public record IngestSettings(ListenerSettings listener, int concurrentRequests, int rememberedBatches) {
    public static final int DEFAULT_PORT = 8059;

    static IngestSettings read(Section section) {
        return new IngestSettings(
                ListenerSettings.read("ingest", section, DEFAULT_PORT),
                section.integer("concurrent_requests", 16, 1, 4096),
                section.integer("remembered_batches", 1_000_000, 1, Integer.MAX_VALUE));
    }
}
