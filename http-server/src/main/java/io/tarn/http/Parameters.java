package io.tarn.http;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jetty.util.Fields;
import org.eclipse.jetty.util.UrlEncoded;

/** A request's parameters: those of a form in its body, and then those of its URL. */
public final class Parameters {
    private static final int MAX_COUNT = 10_000;

    private final Map<String, List<String>> values = new HashMap<>();

    /** Each argument is a URL-encoded form. */
    public Parameters(String... forms) {
        for (String form : forms) {
            if (form.chars().filter(character -> character == '&').count() >= MAX_COUNT) {
                throw new HttpError(400, "more than " + MAX_COUNT + " parameters");
            }
            Fields fields = new Fields(true);
            try {
                UrlEncoded.decodeUtf8To(form, 0, form.length(), fields);
            } catch (IllegalArgumentException e) {
                throw new HttpError(400, "the parameters are not URL-encoded UTF-8");
            }
            fields.forEach(field -> values.computeIfAbsent(field.getName(), name -> new ArrayList<>())
                    .addAll(field.getValues()));
        }
    }

    /** The first value. An empty one counts as none. */
    public Optional<String> first(String name) {
        return all(name).stream().findFirst().filter(value -> !value.isEmpty());
    }

    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }
}
