package io.tarn.system.mutation;

import io.tarn.console.formula.Formula;
import io.tarn.console.formula.FormulaException;
import io.tarn.console.formula.Names;
import io.tarn.console.formula.Points;
import io.tarn.console.formula.Row;
import io.tarn.console.formula.Scope;
import io.tarn.console.formula.Type;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MutatedFormulasTest {
    /** One that is read must also run, on full and on empty rows. */
    @Test
    void formulas() {
        Names names = new Names(
                Map.of("n", Type.NUMBER, "h", Type.TEXT, "t", Type.TIME, "p", Type.SERIES), Set.of("s"), Set.of("s"));
        Row row = Row.EMPTY
                .with("n", 2)
                .with("h", "x")
                .with("t", 5)
                .with("p", new Points.Builder().add(1, 2).build());
        Scope scope = new Scope(List.of(row, Row.EMPTY), Map.of("s", "p95"), 9);
        new Mutations("formulas", List.of(FormulaException.class), length -> (1 << 20) + 8000 * length)
                .ofText(
                        List.of(
                                "if(count(not n > 1e3 and contains(h, 'x')) == 0, -sum(n) / 2, age(max(t)))",
                                "coalesce($s(last(p)), abs(mean(n * p99(p))))",
                                "first(present(p) or h != $s)"),
                        List.of("(", ")", ",", "p", "h", "t", "n", "$s", "sum(", "not ", "-", "'", "1e999", " == "),
                        text -> Formula.ofGroup(text, names).on(scope));
    }
}
