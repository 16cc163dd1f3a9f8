package io.tarn.config;

/** A mistake in a user's file. The message is one line that names the file, and the line where there is one. */
public final class ConfigException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ConfigException(String message) {
        super(message);
    }
}
