package io.tarn.console.files;

import java.util.Optional;

/** The parser of PromQL, which this module does not have. */
public interface QueryCheck {
    /** What keeps a query from giving series or a number, if anything. */
    Optional<String> problem(String query);
}
