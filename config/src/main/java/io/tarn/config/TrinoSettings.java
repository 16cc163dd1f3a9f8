package io.tarn.config;

import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;

/**
 * The {@code [trino]} table.
 *
 * @param catalog the name under which Trino has mounted Tarn's Iceberg catalog
 */
public record TrinoSettings(URI url, String catalog, String user, Optional<Path> passwordFile) {
    static TrinoSettings read(Section section) {
        String url = section.string("url").orElse("http://127.0.0.1:" + (IngestSettings.DEFAULT_PORT + 2));
        if (!url.matches("https?://([A-Za-z0-9.-]+|\\[[0-9A-Fa-f:]+])(:\\d{1,5})?/?")) {
            throw section.error("url", "must be like \"http://host:8080\"");
        }
        String catalog = section.string("catalog").orElse("tarn");
        if (!catalog.matches("[a-z][a-z0-9_]*")) {
            throw section.error("catalog", "must be lower-case letters, digits and underscores");
        }
        return new TrinoSettings(
                URI.create(url), catalog, section.string("user").orElse("tarn"), section.path("password_file"));
    }

    /** The JDBC URL whose default schema is {@code schema} in Tarn's catalog. */
    public String jdbcUrl(String schema) {
        int port = url.getPort() >= 0 ? url.getPort() : isSecure() ? 443 : 80;
        return "jdbc:trino://" + url.getHost() + ":" + port + "/" + catalog + "/" + schema;
    }

    /** A fresh, mutable set of JDBC connection properties. Sessions run in UTC. */
    public Properties jdbcProperties() {
        Properties properties = new Properties();
        properties.setProperty("user", user);
        properties.setProperty("SSL", Boolean.toString(isSecure()));
        properties.setProperty("timezone", "UTC");
        passwordFile.ifPresent(file -> properties.setProperty("password", TextFiles.readSecret(file)));
        return properties;
    }

    private boolean isSecure() {
        return "https".equals(url.getScheme());
    }
}
