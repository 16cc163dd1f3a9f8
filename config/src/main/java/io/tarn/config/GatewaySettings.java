package io.tarn.config;

/** The {@code [gateway]} table. */
public record GatewaySettings(ListenAddress listen) {
    static GatewaySettings read(Section section) {
        return new GatewaySettings(ListenAddress.read(section, IngestSettings.DEFAULT_PORT + 1));
    }
}
