package io.tarn.gateway.syntax;

import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.StringScanner;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a query into tokens. */
final class Lexer {
    private static final Pattern BLANK = Pattern.compile("[ \\t\\r\\n]+|#[^\\r\\n]*");
    private static final Pattern WORD = Pattern.compile("[A-Za-z_:][\\w:]*");

    /** Between brackets a colon parts range from step. */
    private static final Pattern WORD_IN_BRACKETS = Pattern.compile("[A-Za-z_]\\w*");

    /** Anything that begins like a number or a duration. {@link Numbers} judges the rest. */
    private static final Pattern NUMBER = Pattern.compile("0[xX]\\w*|(?=\\.?\\d)[\\d_.]+([eE][+-])?[\\w.µ]*");

    private static final Pattern SYMBOL = Pattern.compile("[=!]~|[=!<>]=|[<>]/|[-+*/%^<>=(){}\\[\\],:@]");

    private static final Pattern LOG_SYMBOL = Pattern.compile("\\|[=~>]?|!>");

    private final String query;
    private final Language language;
    private final List<Token> tokens = new ArrayList<>();
    private int position;
    private boolean inBrackets;

    private Lexer(String query, Language language) {
        this.language = language;
        this.query = query;
    }

    static List<Token> tokenize(String query, Language language) {
        Lexer lexer = new Lexer(query, language);
        while (lexer.position < query.length()) {
            lexer.next();
        }
        lexer.tokens.add(new Token(Token.Kind.END, "", query.length()));
        return lexer.tokens;
    }

    private void next() {
        int start = position;
        char first = query.charAt(start);
        if (first == '"' || first == '\'' || first == '`') {
            StringScanner string = new StringScanner(query, start);
            try {
                tokens.add(new Token(Token.Kind.STRING, string.read(), start));
            } catch (ParseException e) {
                throw new SyntaxException(query, e.getErrorOffset(), String.valueOf(e.getMessage()));
            }
            position = string.end();
        } else if (take(NUMBER)) {
            add(Token.Kind.NUMBER, start);
        } else if (take(inBrackets ? WORD_IN_BRACKETS : WORD)) {
            add(Token.Kind.WORD, start);
        } else if (take(SYMBOL) || (language == Language.LOGQL && take(LOG_SYMBOL))) {
            inBrackets = first == '[' || (inBrackets && first != ']');
            add(Token.Kind.SYMBOL, start);
        } else if (!take(BLANK)) {
            throw new SyntaxException(
                    query,
                    start,
                    "unexpected character "
                            + InvalidBatchException.quote(Character.toString(query.codePointAt(start))));
        }
    }

    private boolean take(Pattern pattern) {
        Matcher matcher = pattern.matcher(query).region(position, query.length());
        boolean found = matcher.lookingAt();
        position = found ? matcher.end() : position;
        return found;
    }

    private void add(Token.Kind kind, int start) {
        tokens.add(new Token(kind, query.substring(start, position), start));
    }
}
