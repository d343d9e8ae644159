package io.pixstack.node.file;

import io.pixstack.api.util.Text;
import java.util.Iterator;
import java.util.Locale;
import java.util.Optional;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Turns the parser's complaints, which are about its grammar, into what the user did and how to undo it. */
final class YAMLMistakes {
    record Mistake(int line, String problem) {}

    static final String BAD_ESCAPE = "a backslash in double quotes starts an escape; double it, or use single quotes";

    private static final String TYPOGRAPHIC_QUOTES = "\u2018\u2019\u201a\u201c\u201d\u201e\u00ab\u00bb";
    private static final String TYPOGRAPHIC_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212\u2022";

    private YAMLMistakes() {}

    /** Finds what word processors and web pages put in place of YAML's punctuation. YAML would take it as text. */
    static Optional<String> inBareWord(String word) {
        for (int i = 0; i < word.length(); i++) {
            char c = word.charAt(i);
            if (c > 0x7f && Character.getType(c) == Character.SPACE_SEPARATOR) {
                return Optional.of(
                        "this line has a no-break or other special space (" + code(c) + "); type a plain space");
            }
            if (c == 0x200b || c == 0x2060 || c == 0xfeff) {
                return Optional.of("this line has an invisible character (" + code(c) + "); type the line again");
            }
        }
        if (!word.isEmpty() && TYPOGRAPHIC_QUOTES.indexOf(word.charAt(0)) >= 0) {
            return Optional.of(
                    "this line has a typographic quote (" + code(word.charAt(0)) + "); type a straight one, \"");
        }
        if (!word.isEmpty() && TYPOGRAPHIC_DASHES.indexOf(word.charAt(0)) >= 0) {
            return Optional.of(
                    "this line has a typographic dash (" + code(word.charAt(0)) + "); type a plain hyphen, -");
        }
        return Optional.empty();
    }

    static Mistake explain(YamlEngineException failure, String text) {
        if (failure instanceof ReaderException) {
            int bad = text.codePoints()
                    .filter(c -> !StreamReader.isPrintable(c))
                    .findFirst()
                    .orElse(0);
            return new Mistake(
                    UserFiles.lineOf(text, Math.max(0, text.indexOf(bad))),
                    "this line has a control character (" + code(bad) + "); remove it");
        }
        if (!(failure instanceof MarkedYamlEngineException marked)) {
            return new Mistake(0, "this is not YAML 1.2: " + Text.escape(String.valueOf(failure.getMessage())));
        }
        int line = line(marked.getProblemMark());
        int opened = marked.getContextMark().isPresent() ? line(marked.getContextMark()) : line;
        return invisibleCause(text, line).orElseGet(() -> grammar(marked, line, opened));
    }

    /** Looks up to the line at which the parser gave up, for a cause that the user cannot see. */
    private static Optional<Mistake> invisibleCause(String text, int lastLine) {
        Iterator<String> lines = text.lines().limit(lastLine).iterator();
        for (int i = 0; lines.hasNext(); i++) {
            String line = lines.next();
            String content = line.stripLeading();
            if (!lines.hasNext()
                    && line.substring(0, line.length() - content.length()).contains("\t")) {
                return Optional.of(new Mistake(i + 1, "this line is indented with a tab; indent with spaces"));
            }
            if (line.chars().allMatch(c -> c <= 0x7f)) {
                continue;
            }
            String bare = line.replaceAll("\"[^\"]*\"|(^|\\s)#.*", "");
            for (String word : bare.split("[:,] |[\\[{]|^ *(- )?", -1)) {
                Optional<String> problem = inBareWord(word);
                if (problem.isPresent()) {
                    return Optional.of(new Mistake(i + 1, problem.get()));
                }
            }
        }
        return Optional.empty();
    }

    private static Mistake grammar(MarkedYamlEngineException failure, int line, int opened) {
        String problem = String.valueOf(failure.getProblem());
        String context = String.valueOf(failure.getContext());
        if (problem.contains("character '`'")) {
            return new Mistake(line, "a backquote cannot start a value; if this is a Markdown fence, remove the line");
        }
        if (problem.contains("TAB")) {
            return new Mistake(line, "this line has a tab where YAML wants a space; use spaces");
        }
        if (problem.contains("escape")) {
            return new Mistake(line, BAD_ESCAPE);
        }
        if (context.contains("quoted scalar")) {
            return new Mistake(opened, "the quote that opens on this line is never closed; close it");
        }
        if (context.contains("flow mapping") || context.contains("flow sequence")) {
            String close = context.contains("flow mapping") ? "}" : "]";
            return new Mistake(
                    opened,
                    "a ',' or the closing '" + close + "' is missing" + (line == opened ? "" : " before line " + line)
                            + "; add it, and put a value that holds ': ' or brackets in quotes");
        }
        if (problem.contains("mapping values are not allowed")) {
            return new Mistake(
                    line,
                    "a key cannot start here; line it up with the keys beside it, check that the line above has its"
                            + " ': ', and put a value that holds ': ' in quotes");
        }
        if (problem.contains("could not find expected ':'")) {
            return new Mistake(opened, "this line is not 'key: value'; add the colon, with a space after it");
        }
        if (context.contains("block mapping") || context.contains("block collection")) {
            return new Mistake(
                    line,
                    "this line does not fit the block that starts on line " + opened
                            + "; line it up with the keys or items beside it, and check its quotes and brackets");
        }
        if (problem.contains("undefined alias")) {
            return new Mistake(
                    line, "this alias has no anchor above it; add one, or put text that starts with * in quotes");
        }
        return new Mistake(line, "this is not YAML: " + Text.escape(problem) + "; put text with punctuation in quotes");
    }

    private static int line(Optional<Mark> mark) {
        return mark.map(at -> at.getLine() + 1).orElse(0);
    }

    private static String code(int codePoint) {
        return String.format(Locale.ROOT, "U+%04X", codePoint);
    }
}
