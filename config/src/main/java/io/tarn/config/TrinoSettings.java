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
        URI url = section.url("url").orElse(URI.create("http://127.0.0.1:" + (IngestSettings.DEFAULT_PORT + 2)));
        String catalog = section.string("catalog").orElse("tarn");
        if (!catalog.matches("[a-z][a-z0-9_]*")) {
            throw section.error("catalog", "must be lower-case letters, digits and underscores");
        }
        return new TrinoSettings(url, catalog, section.string("user").orElse("tarn"), section.path("password_file"));
    }

    /** The JDBC URL whose default schema is {@code schema} in Tarn's catalog. */
    public String jdbcUrl(String schema) {
        return "jdbc:trino://" + url.getHost() + ":" + port() + "/" + catalog + "/" + schema;
    }

    private int port() {
        return url.getPort() >= 0 ? url.getPort() : isSecure() ? 443 : 80;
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
