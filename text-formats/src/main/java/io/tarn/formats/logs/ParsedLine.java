package io.tarn.formats.logs;

import io.tarn.wire.Labels;
import io.tarn.wire.Severity;
import java.util.OptionalLong;

/**
 * What a record says of itself. Target and attributes are within the default limits; the caller bounds the message.
 *
 * @param target empty if the record names none
 */
public record ParsedLine(OptionalLong timeNanos, Severity severity, String target, String message, Labels attributes) {}
