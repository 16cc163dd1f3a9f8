package io.tarn.http;

import java.util.Optional;

/**
 * Who made a request.
 *
 * @param agentId the one agent that the token may speak for, if it is bound to one
 */
public record Caller(String tenant, Optional<String> agentId) {}
