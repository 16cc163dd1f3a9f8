package io.tarn.http;

import io.tarn.config.Certificates;
import io.tarn.config.ConfigException;
import io.tarn.config.ListenerSettings;
import io.tarn.config.TextFiles;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** Makes a TLS context of a certificate chain and its key, in PEM files. No error quotes the key. */
final class ServerKeys {
    private static final Pattern KEY =
            Pattern.compile("-----BEGIN PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END PRIVATE KEY-----");
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    private ServerKeys() {}

    static SSLContext load(ListenerSettings.Tls files) {
        List<Certificate> chain = Certificates.read(files.certificateFile());
        PrivateKey key = keyOf(chain.get(0).getPublicKey(), files);
        try {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            store.setKeyEntry("tarn", key, new char[0], chain.toArray(Certificate[]::new));
            KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            managers.init(store, new char[0]);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(managers.getKeyManagers(), null, null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new ConfigException(
                    files.certificateFile() + ": " + e.getMessage() + "; the server's own certificate comes first");
        }
    }

    /** The pair is tried, because a renewal replaces one file before the other. */
    private static PrivateKey keyOf(PublicKey published, ListenerSettings.Tls files) {
        Matcher pem = KEY.matcher(TextFiles.read(files.keyFile()));
        if (!pem.find()) {
            throw new ConfigException(files.keyFile()
                    + ": holds no unencrypted PKCS #8 key; convert it with: openssl pkcs8 -topk8 -nocrypt");
        }
        String algorithm = SIGNATURES.get(published.getAlgorithm());
        if (algorithm == null) {
            throw new ConfigException(files.certificateFile() + ": its key must be RSA, EC or EdDSA");
        }
        try {
            PrivateKey key = KeyFactory.getInstance(published.getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
            Signature signature = Signature.getInstance(algorithm);
            signature.initSign(key);
            signature.update(published.getEncoded());
            byte[] signed = signature.sign();
            signature.initVerify(published);
            signature.update(published.getEncoded());
            if (signature.verify(signed)) {
                return key;
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            // Reported below, like a key of the right kind that does not fit.
        }
        throw new ConfigException(
                files.keyFile() + ": not the key of the first certificate in " + files.certificateFile());
    }
}
