package io.tarn.gateway.sql;

import java.util.ArrayList;
import java.util.List;

/** A statement as a chain of named steps. */
final class Stages {
    private final List<Sql> stages = new ArrayList<>();

    Stages add(String name, Sql query) {
        stages.add(Sql.of("{0} AS (\n    {1}\n)", Sql.name(name), query));
        return this;
    }

    Sql then(Sql query) {
        return Sql.of("WITH {0}\n{1}", Sql.join(",\n", stages), query);
    }
}
