package io.tarn.console.schema;

import io.tarn.console.formula.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rows from one source, and the transforms that follow.
 *
 * @param instant whether the query runs only at the range's end, and so gives no {@code points}
 * @param from the id of another dataset, for {@link Source#DATASET}
 * @param filters each a text, or {@code $} and the id of a variable
 * @param limit how many log lines or alerts are read
 * @param columns after the transforms
 */
public record Dataset(
        String id,
        Source source,
        @Nullable QueryTemplate query,
        boolean instant,
        List<String> labels,
        @Nullable StoragePart part,
        String from,
        Map<String, String> filters,
        int limit,
        List<Transform> transforms,
        Map<String, Type> columns) {

    /** Those that it takes rows or columns from. */
    public List<String> inputs() {
        return Stream.concat(
                        Stream.of(from).filter(name -> !name.isEmpty()),
                        transforms.stream()
                                .filter(Transform.Join.class::isInstance)
                                .map(join -> ((Transform.Join) join).dataset()))
                .toList();
    }
}
