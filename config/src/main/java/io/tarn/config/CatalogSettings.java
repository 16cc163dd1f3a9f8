package io.tarn.config;

import java.nio.file.Path;
import java.util.Optional;

/**
 * The {@code [catalog]} table: Iceberg's JDBC catalog, and the bucket behind it.
 *
 * @param uri a JDBC URL; only the roles that open tables themselves need one
 * @param warehouse where new tables go, such as {@code s3a://bucket/warehouse}
 */
public record CatalogSettings(
        String name,
        Optional<String> uri,
        Optional<String> warehouse,
        Optional<String> user,
        Optional<Path> passwordFile,
        S3Settings s3) {
    static CatalogSettings read(Section section, Section s3) {
        // Drivers quote the URL in their errors.
        if (section.string("uri")
                .filter(uri -> uri.matches("(?is).*([?&;]\\w*password=|//[^/@]*:[^/@]*@).*"))
                .isPresent()) {
            throw section.error("uri", "holds a password; give that in password_file");
        }
        return new CatalogSettings(
                section.string("name").orElse("tarn"),
                section.string("uri"),
                section.string("warehouse"),
                section.string("user"),
                section.path("password_file"),
                S3Settings.read(s3));
    }

    public String requiredUri() {
        return uri.orElseThrow(
                () -> new ConfigException("catalog.uri is missing: give the catalog's JDBC URL in --config"));
    }

    public String requiredWarehouse() {
        return warehouse.orElseThrow(() ->
                new ConfigException("catalog.warehouse is missing: give a location such as s3a://bucket/warehouse"));
    }
}
