package io.tarn.sender;

import io.tarn.config.Certificates;
import io.tarn.config.ConfigException;
import io.tarn.config.TextFiles;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** A URL with its bearer token and trusted certificates. The JDK's older client is used, as it takes far less memory. */
public final class Endpoint {
    private static final int MAX_PORT = 65_535;

    private final URI url;
    private final Optional<Path> tokenFile;
    private final Optional<SSLSocketFactory> sockets;

    /** Throws {@link ConfigException} if the port or a file is unusable. */
    public Endpoint(URI url, Optional<Path> tokenFile, Optional<Path> caFile) {
        // A URI takes any number, and the JDK's client would fail on it with an unchecked exception.
        if (url.getPort() > MAX_PORT) {
            throw new ConfigException("the port of " + url.getHost() + " must be from 1 to " + MAX_PORT);
        }
        this.url = url;
        this.tokenFile = tokenFile;
        this.sockets = caFile.map(file -> trusting(file).getSocketFactory());
        tokenFile.ifPresent(Endpoint::token);
    }

    private Endpoint(URI url, Endpoint like) {
        this.url = url;
        this.tokenFile = like.tokenFile;
        this.sockets = like.sockets;
    }

    /** Another path on the same server. */
    Endpoint at(String path) {
        return new Endpoint(url.resolve(path), this);
    }

    /** Not yet connected. It follows no redirect, which could take the token elsewhere. */
    public HttpURLConnection open(Duration timeout) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection();
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout((int) timeout.toMillis());
        connection.setReadTimeout((int) timeout.toMillis());
        connection.setRequestProperty("User-Agent", "tarn");
        if (connection instanceof HttpsURLConnection secure) {
            sockets.ifPresent(secure::setSSLSocketFactory);
        }
        try {
            tokenFile.ifPresent(file -> connection.setRequestProperty("Authorization", "Bearer " + token(file)));
        } catch (ConfigException e) {
            throw new IOException(e.getMessage(), e);
        }
        return connection;
    }

    /** Why a request failed, in one line. */
    public static String describe(IOException failure) {
        if (failure instanceof java.net.UnknownHostException) {
            return "unknown host " + failure.getMessage();
        }
        return failure.getMessage() == null ? failure.getClass().getSimpleName() : failure.getMessage();
    }

    /** One that is fit for a header. */
    public static String token(Path file) {
        String token = TextFiles.readSecret(file);
        if (!token.chars().allMatch(character -> character > ' ' && character <= '~')) {
            throw new ConfigException(file + ": a token is one word of ASCII characters");
        }
        return token;
    }

    /** It trusts the certificates of this file, and no others. */
    public static SSLContext trusting(Path file) {
        try {
            KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
            trusted.load(null, null);
            for (Certificate certificate : Certificates.read(file)) {
                trusted.setCertificateEntry(Integer.toString(trusted.size()), certificate);
            }

            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(trusted);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new ConfigException(file + ": " + e.getMessage());
        }
    }
}
