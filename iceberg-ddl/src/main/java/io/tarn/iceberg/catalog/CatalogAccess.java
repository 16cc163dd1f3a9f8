package io.tarn.iceberg.catalog;

import io.tarn.config.CatalogSettings;
import io.tarn.config.S3Settings;
import io.tarn.config.TextFiles;
import java.io.Serializable;
import java.util.HashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.iceberg.CatalogProperties;
import org.apache.iceberg.jdbc.JdbcCatalog;

/** All that it takes to open the catalog, with secrets read from their files, so that it can travel to Flink's tasks. */
public final class CatalogAccess implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final HashMap<String, String> catalogProperties = new HashMap<>();
    private final HashMap<String, String> hadoopProperties = new HashMap<>();

    public CatalogAccess(CatalogSettings settings) {
        name = settings.name();
        catalogProperties.put(CatalogProperties.URI, settings.requiredUri());
        catalogProperties.put(CatalogProperties.WAREHOUSE_LOCATION, settings.requiredWarehouse());
        // Trino expects this layout of the catalog's own tables, which has room for views.
        catalogProperties.put("jdbc.schema-version", "V1");
        settings.user().ifPresent(user -> catalogProperties.put("jdbc.user", user));
        settings.passwordFile().ifPresent(file -> catalogProperties.put("jdbc.password", TextFiles.readSecret(file)));
        configureS3(settings.s3());
    }

    private void configureS3(S3Settings s3) {
        hadoopProperties.put("fs.s3.impl", "org.apache.hadoop.fs.s3a.S3AFileSystem");
        s3.endpoint().ifPresent(endpoint -> s3a("endpoint", endpoint));
        s3.region().ifPresent(region -> s3a("endpoint.region", region));
        s3a("path.style.access", Boolean.toString(s3.pathStyle()));
        if (s3.keys().isPresent()) {
            s3a("aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider");
            s3a("access.key", TextFiles.readSecret(s3.keys().get().accessKey()));
            s3a("secret.key", TextFiles.readSecret(s3.keys().get().secretKey()));
        } else {
            s3a("aws.credentials.provider", "software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider");
        }
        // Iceberg never writes a name twice, so S3A need not look before it creates a file.
        s3a("performance.flags", "create");
        s3a("input.stream.type", "classic");
        s3a("fast.upload.buffer", "bytebuffer");
        s3a("multipart.size", "8M");
        s3a("fast.upload.active.blocks", "2");
    }

    private void s3a(String key, String value) {
        hadoopProperties.put("fs.s3a." + key, value);
    }

    JdbcCatalog open() {
        Configuration hadoop = new Configuration();
        hadoopProperties.forEach(hadoop::set);
        JdbcCatalog catalog = new JdbcCatalog();
        catalog.setConf(hadoop);
        catalog.initialize(name, catalogProperties);
        return catalog;
    }
}
