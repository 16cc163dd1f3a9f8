package io.tarn.gateway.eval.logs;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The {@code json} stage. Numbers keep their spelling. */
final class JsonFields {
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(100).build())
            .build();

    private JsonFields() {}

    static void extract(Map<String, List<String>> paths, Line line) {
        try (JsonParser json = JSON.createParser(line.text())) {
            JsonToken first = json.nextToken();
            if (first == JsonToken.START_OBJECT && paths.isEmpty()) {
                flatten(json, "", line);
            } else if (first != null && first.isStructStart() && !paths.isEmpty()) {
                pick(json, List.copyOf(paths.entrySet()), 0, line);
            } else {
                line.fail("JSONParserErr", "the line is not a JSON object");
            }
        } catch (IOException e) {
            line.fail("JSONParserErr", "the line is not valid JSON");
        }
    }

    /** The names of nested objects are joined with underscores, and arrays are left out. */
    private static void flatten(JsonParser json, String prefix, Line line) throws IOException {
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            String name = prefix.isEmpty() ? fieldName(key) : prefix + Line.labelName(key.strip());
            JsonToken value = json.nextToken();
            if (value == JsonToken.START_OBJECT && name.length() <= Line.MAX_NAME_LENGTH) {
                flatten(json, name + "_", line);
            } else {
                if (value != JsonToken.START_ARRAY) {
                    line.extract(name, json.getValueAsString(""));
                }
                json.skipChildren();
            }
        }
    }

    /** A label's name cannot begin with a digit. */
    static String fieldName(String key) {
        String name = Line.labelName(key.strip());
        return !name.isEmpty() && Character.isDigit(name.charAt(0)) ? "_" + name : name;
    }

    /** The parser is at a value that the first {@code depth} steps of these paths lead to. An object or array is taken as it is written. */
    private static void pick(JsonParser json, List<Map.Entry<String, List<String>>> paths, int depth, Line line)
            throws IOException {
        String text = json.getValueAsString("");
        if (json.currentToken().isStructStart()) {
            int start = (int) json.currentTokenLocation().getCharOffset();
            boolean isArray = json.hasToken(JsonToken.START_ARRAY);
            for (int index = 0; !json.nextToken().isStructEnd(); index++) {
                String step = isArray ? Integer.toString(index) : json.currentName();
                if (!isArray) {
                    json.nextToken();
                }
                List<Map.Entry<String, List<String>>> deeper = paths.stream()
                        .filter(path -> path.getValue().size() > depth
                                && path.getValue().get(depth).equals(step))
                        .toList();
                if (deeper.isEmpty()) {
                    json.skipChildren();
                } else {
                    pick(json, deeper, depth + 1, line);
                }
            }
            text = line.text()
                    .substring(start, (int) json.currentTokenLocation().getCharOffset() + 1);
        }
        for (Map.Entry<String, List<String>> path : paths) {
            if (path.getValue().size() == depth) {
                line.extract(path.getKey(), text);
            }
        }
    }
}
