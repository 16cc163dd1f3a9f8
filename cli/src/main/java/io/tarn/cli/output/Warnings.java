package io.tarn.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;

/** The {@code warnings} of a gateway's answer or event. */
public final class Warnings {
    private Warnings() {}

    public static void print(JsonNode answer, PrintWriter err) {
        answer.path("warnings").forEach(warning -> err.println("warning: " + Printable.of(warning.asText())));
    }
}
