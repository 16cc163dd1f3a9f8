package io.tarn.wire;

import java.util.regex.Pattern;

/** What a tenant's name may be. */
public final class Tenants {
    public static final String DEFAULT = "default";
    public static final String RULE = "1 to 150 letters, digits or characters of !-_.*'()";

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9!_.*'()-]{1,150}");

    private Tenants() {}

    public static boolean isValid(String tenant) {
        return NAME.matcher(tenant).matches();
    }
}
