package io.tarn.config;

/** The {@code [gateway]} table. */
public record GatewaySettings(ListenerSettings listener) {
    static GatewaySettings read(Section section) {
        return new GatewaySettings(ListenerSettings.read("gateway", section, IngestSettings.DEFAULT_PORT + 1));
    }
}
