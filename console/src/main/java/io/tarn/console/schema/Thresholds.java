package io.tarn.console.schema;

import org.jspecify.annotations.Nullable;

/** From where on a number is marked: upwards, or with {@code below} downwards. */
public record Thresholds(@Nullable Double warn, @Nullable Double critical, boolean below) {}
