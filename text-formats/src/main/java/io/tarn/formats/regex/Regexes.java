package io.tarn.formats.regex;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.tarn.wire.InvalidBatchException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;

/** Compiles users' regular expressions with RE2/J, whose matching takes linear time. */
public final class Regexes {
    private static final int MAX_NESTING = 200;
    private static final long MAX_EXPANDED_LENGTH = 200_000;
    private static final java.util.regex.Pattern REPEAT =
            java.util.regex.Pattern.compile("\\{(\\d{1,4})(?:,(\\d{0,4}))?}");

    private static final java.util.regex.Pattern IGNORES_CASE = java.util.regex.Pattern.compile("\\(\\?[msU-]*+i");
    private static final java.util.regex.Pattern CHARACTER =
            java.util.regex.Pattern.compile("(?s)\\\\x\\{0*(\\p{XDigit}{1,6})}|.");
    private static final int FIRST_UNFOLDABLE = 0x1C80;
    private static final int LAST_UNFOLDABLE = 0x1C88;

    private Regexes() {}

    /** The dot matches a newline too. Throws {@link IllegalArgumentException} with a message for the user. */
    public static Pattern compile(String regex) {
        return compile(regex, Pattern.DOTALL);
    }

    /** As {@link #compile(String)}, but the dot stops at a newline, as in Loki. */
    public static Pattern compileForLines(String regex) {
        return compile(regex, 0);
    }

    private static Pattern compile(String regex, int flags) {
        checkSize(regex);
        checkCaseFolding(regex);
        try {
            return Pattern.compile(regex, flags);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "invalid regular expression " + InvalidBatchException.quote(regex) + ": " + e.getDescription(), e);
        }
    }

    /** RE2/J never returns from looking for the other cases of these letters, alone or within a range. */
    private static void checkCaseFolding(String regex) {
        if (!IGNORES_CASE.matcher(regex).find()) {
            return;
        }
        int[] points = CHARACTER
                .matcher(regex)
                .results()
                .mapToInt(found ->
                        found.group(1) == null ? found.group().codePointAt(0) : Integer.parseInt(found.group(1), 16))
                .toArray();
        for (int i = 0; i < points.length; i++) {
            int lowest = i >= 2 && points[i - 1] == '-' ? Math.min(points[i], points[i - 2]) : points[i];
            if (lowest <= LAST_UNFOLDABLE && points[i] >= FIRST_UNFOLDABLE) {
                throw new IllegalArgumentException(
                        "a regular expression that ignores case cannot take in U+1C80 to U+1C88");
            }
        }
    }

    /** RE2/J writes out counted repeats with no limit, so nested ones could fill the heap. This errs on the high side. */
    private static void checkSize(String regex) {
        Deque<Long> beforeGroups = new ArrayDeque<>();
        Matcher repeat = REPEAT.matcher(regex);
        long length = 0;
        long lastItem = 0;
        for (int i = 0; i < regex.length(); i++) {
            char character = regex.charAt(i);
            if (character == '(') {
                beforeGroups.push(length);
            } else if (character == ')' && !beforeGroups.isEmpty()) {
                lastItem = ++length - beforeGroups.pop();
            } else if (character == '{' && repeat.region(i, regex.length()).lookingAt()) {
                String most = repeat.group(2) == null || repeat.group(2).isEmpty() ? repeat.group(1) : repeat.group(2);
                length += lastItem * Long.parseLong(most);
                i = repeat.end() - 1;
            } else {
                int end = endOfItem(regex, i);
                length += end - i + 1;
                lastItem = 1;
                i = end;
            }
            if (length > MAX_EXPANDED_LENGTH || beforeGroups.size() > MAX_NESTING) {
                throw new IllegalArgumentException(
                        "the regular expression is too large once its repeats are written out, or nested too deeply");
            }
        }
    }

    /** Brackets within an escape, a quotation or a class are plain characters. */
    public static int endOfItem(String regex, int start) {
        if (regex.startsWith("\\Q", start)) {
            int end = regex.indexOf("\\E", start);
            return end < 0 ? regex.length() : end + 1;
        }
        if (regex.charAt(start) != '[') {
            return regex.charAt(start) == '\\' ? start + 1 : start;
        }
        int first = regex.startsWith("[^", start) ? start + 2 : start + 1;
        int i = first;
        while (i < regex.length() && (i == first || regex.charAt(i) != ']')) {
            int posixEnd = regex.startsWith("[:", i) ? regex.indexOf(":]", i) : -1;
            i = posixEnd > 0 ? posixEnd + 2 : i + (regex.charAt(i) == '\\' ? 2 : 1);
        }
        return i;
    }
}
