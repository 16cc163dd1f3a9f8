package io.tarn.cli.stack;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * How to run one child.
 *
 * @param name names its log and its process id file
 * @param isReady must not block for long
 */
public record Component(
        String name, List<String> command, Map<String, String> environment, Path folder, BooleanSupplier isReady) {
    /** A child that ends with this status has printed {@code tarn: <reason>}, and a restart would not help. */
    public static final int EXIT_REFUSED = 78;
}
