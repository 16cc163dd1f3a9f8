package io.tarn.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.wire.BatchRules;
import io.tarn.wire.Tenants;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;

/**
 * What is kept of a token, which is no secret.
 *
 * @param tenant or {@link #ANY_TENANT}
 * @param agentId the one agent that it may send batches as
 */
public record Token(String name, String sha256, Scope scope, String tenant, Optional<String> agentId) {
    static final String ANY_TENANT = "*";

    private static final int SECRET_BYTES = 32;

    /** The prefix lets a secret scanner know it. */
    public static String newSecret() {
        byte[] bytes = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(bytes);
        return "tarn_" + Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    public static String hashOf(String secret) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(secret.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** The first key that is wrong, with what is wrong about it. */
    public Optional<Map.Entry<String, String>> fault() {
        if (!sha256.matches("[0-9a-f]{64}")) {
            return Optional.of(Map.entry("sha256", "must be 64 hexadecimal digits; \"tarn token create\" makes them"));
        }
        if (!BatchRules.isId(name)) {
            return Optional.of(Map.entry("name", "must be " + BatchRules.ID_RULE));
        }
        if (!Tenants.isValid(tenant)) {
            return Optional.of(Map.entry("tenant", "must be " + Tenants.RULE));
        }
        if (agentId.filter(id -> !BatchRules.isId(id)).isPresent()) {
            return Optional.of(
                    Map.entry("agent", "must be " + BatchRules.ID_RULE + "; leave it out to allow any agent"));
        }
        return agentId.filter(id -> scope != Scope.WRITE).map(id -> Map.entry("agent", "is only for the scope write"));
    }
}
