package io.tarn.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.config.ConfigException;
import io.tarn.config.Section;
import io.tarn.wire.Tenants;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Decides who a request is from. Tokens are kept as SHA-256 hashes, so the file holds no secret. */
public final class Tokens {
    /** Everyone is let in, as the tenant that they name. */
    public static final Tokens NONE = new Tokens(Map.of());

    private static final String TENANT_HEADER = "X-Scope-OrgID";
    private static final String ANY_TENANT = "*";
    private static final String BEARER = "Bearer ";

    private record Grant(String tenant, Optional<String> agentId) {}

    private final Map<String, Grant> grantsByHash;

    private Tokens(Map<String, Grant> grantsByHash) {
        this.grantsByHash = grantsByHash;
    }

    public static Tokens load(Path file) {
        Section root = Section.parse(List.of(file));
        Map<String, Grant> grants = new HashMap<>();
        for (Section token : root.sections("token")) {
            String hash = token.requiredString("sha256").toLowerCase(Locale.ROOT);
            if (!hash.matches("[0-9a-f]{64}")) {
                throw token.error("sha256", "must be 64 hexadecimal digits: printf %s TOKEN | sha256sum");
            }
            String tenant = token.string("tenant").orElse(Tenants.DEFAULT);
            if (!Tenants.isValid(tenant)) {
                throw token.error("tenant", "must be " + Tenants.RULE);
            }
            if (token.string("agent").filter(String::isEmpty).isPresent()) {
                throw token.error("agent", "is empty; leave the key out to allow any agent");
            }
            if (grants.put(hash, new Grant(tenant, token.string("agent"))) != null) {
                throw token.error("sha256", "is listed twice");
            }
        }
        root.rejectUnknownKeys();
        if (grants.isEmpty()) {
            throw new ConfigException(file + ": holds no [[token]]");
        }
        return new Tokens(grants);
    }

    public boolean isEnabled() {
        return !grantsByHash.isEmpty();
    }

    /** Throws 401 for a missing or unknown token, and 403 for a tenant that is not the token's. */
    public Caller identify(Exchange exchange) {
        Grant grant = isEnabled() ? grantOf(exchange) : new Grant(ANY_TENANT, Optional.empty());
        Optional<String> named = exchange.header(TENANT_HEADER);
        if (named.isPresent() && !Tenants.isValid(named.get())) {
            throw new HttpError(400, TENANT_HEADER + " must be " + Tenants.RULE);
        }
        if (grant.tenant.equals(ANY_TENANT)) {
            return new Caller(named.orElse(Tenants.DEFAULT), grant.agentId);
        }
        if (!named.orElse(grant.tenant).equals(grant.tenant)) {
            throw new HttpError(403, "the token is not for the tenant that " + TENANT_HEADER + " names");
        }
        return new Caller(grant.tenant, grant.agentId);
    }

    private Grant grantOf(Exchange exchange) {
        Optional<String> token = exchange.header("Authorization")
                .filter(value -> value.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                .map(value -> value.substring(BEARER.length()).strip());
        return token.map(Tokens::sha256).map(grantsByHash::get).orElseThrow(() -> {
            exchange.setHeader("WWW-Authenticate", "Bearer");
            return new HttpError(401, token.isPresent() ? "unknown token" : "send Authorization: Bearer <token>");
        });
    }

    private static String sha256(String token) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
