package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One command of a scenario file. A word in quotes, braces or brackets keeps them. */
record TclCommand(List<String> words, Location location) {
    /** Ten years: far enough from the end of a long that sums of times cannot overflow. */
    static final double LATEST_SECONDS = 3650 * 86_400.0;

    /** Splits a line into its commands, and leaves out its comment. */
    static List<TclCommand> split(String line, Location location) {
        List<TclCommand> commands = new ArrayList<>(1);
        List<String> words = new ArrayList<>();
        int at = 0;
        while (at < line.length() && line.charAt(at) != '#') {
            char first = line.charAt(at);
            if (first == ';' && !words.isEmpty()) {
                commands.add(new TclCommand(words, location));
                words = new ArrayList<>();
            }
            if (first == ';' || isSpace(first)) {
                at++;
            } else {
                int end = endOfWord(line, at, location);
                // Some generators escape the dollar inside quotes, which only puts off its substitution.
                words.add(line.substring(line.startsWith("\\$", at) ? at + 1 : at, end));
                at = end;
            }
        }
        if (!words.isEmpty()) {
            commands.add(new TclCommand(words, location));
        }
        return commands;
    }

    int size() {
        return words.size();
    }

    /** Returns a word, or an empty one past the end. */
    String word(int index) {
        return index < words.size() ? words.get(index) : "";
    }

    /** Returns whether this has {@code size} words, of which the second is {@code method}. */
    boolean calls(String method, int size) {
        return words.size() == size && word(1).equals(method);
    }

    boolean isForSimulator() {
        return word(0).equals("$ns_") || word(0).equals("$ns");
    }

    /** Returns whether this is {@code $ns_ at TIME ...}. */
    boolean isTimed() {
        return isForSimulator() && word(1).equals("at") && size() >= 4;
    }

    /** Returns what a timed command puts off. */
    List<TclCommand> deferred() {
        if (size() > 4) {
            throw error("the command after the time must be in quotes, as in $ns_ at 2.0 \"$cbr_(0) start\"");
        }
        return inside(3);
    }

    /** Returns the commands within a word's quotes, braces or brackets. */
    List<TclCommand> inside(int index) {
        return split(bare(index), location);
    }

    /** Returns a word without its quotes, braces or brackets. */
    String bare(int index) {
        String word = word(index);
        return !word.isEmpty() && closerOf(word.charAt(0)) != 0 ? word.substring(1, word.length() - 1) : word;
    }

    boolean isNode(int index) {
        return word(index).startsWith("$node_(") || word(index).startsWith("$node(");
    }

    /** Returns the N of {@code $node_(N)}. */
    int node(int index) {
        String word = word(index);
        String digits =
                isNode(index) && word.endsWith(")") ? word.substring(word.indexOf('(') + 1, word.length() - 1) : "";
        if (digits.isEmpty() || !consistsOf(digits, 0, digits.length(), "")) {
            throw error(Text.quote(word) + " is not a node; write its number, as in $node_(0)");
        }
        if (digits.length() > 9 || Integer.parseInt(digits) >= ScenarioLimits.NODES) {
            throw error(
                    Text.quote(word) + " is past the limit of " + ScenarioLimits.NODES + " nodes; number them from 0");
        }
        return Integer.parseInt(digits);
    }

    double number(int index, String what) {
        return number(word(index).startsWith("\"") ? bare(index) : word(index), index, what);
    }

    /** Reads {@code text}, which is all or part of a word. */
    double number(String text, int index, String what) {
        try {
            if (consistsOf(text, 0, text.length(), ".eE+-")) {
                double number = Double.parseDouble(text);
                if (Double.isFinite(number)) {
                    return number;
                }
            }
        } catch (NumberFormatException e) {
            throw notANumber(index, what);
        }
        throw notANumber(index, what);
    }

    /** Returns the seconds at which a timed command happens. */
    double time() {
        double seconds = number(2, "a time");
        if (seconds < 0 || seconds > LATEST_SECONDS) {
            throw error(Text.quote(word(2)) + " cannot be a time; write the seconds since the start, up to ten years");
        }
        return seconds;
    }

    BadInputException error(String problem) {
        return new BadInputException(location, problem);
    }

    BadInputException notUnderstood(String cure) {
        return error(Text.quote(String.join(" ", words)) + " is not understood; " + cure);
    }

    static Duration duration(double seconds) {
        return Duration.ofNanos(Math.round(seconds * 1e9));
    }

    /** Returns whether part of a text has only digits and {@code others}. */
    static boolean consistsOf(String text, int from, int to, String others) {
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            if ((c < '0' || c > '9') && others.indexOf(c) < 0) {
                return false;
            }
        }
        return true;
    }

    private BadInputException notANumber(int index, String what) {
        String word = word(index);
        boolean computed = word.startsWith("$") || word.startsWith("[");
        return error(Text.quote(word) + " cannot be " + what + "; write a number such as 2.5"
                + (computed ? ", since this file is read as data and not run as Tcl" : ""));
    }

    private static int endOfWord(String line, int start, Location location) {
        char opener = line.charAt(start);
        char closer = closerOf(opener);
        int depth = 1;
        for (int at = start + 1; at < line.length(); at++) {
            char c = line.charAt(at);
            if (closer == 0) {
                if (c == ';' || isSpace(c)) {
                    return at;
                }
            } else if (c == closer) {
                if (--depth == 0) {
                    return at + 1;
                }
            } else if (c == opener) {
                depth++;
            }
        }
        if (closer != 0) {
            throw new BadInputException(
                    location,
                    "this line has no closing " + closer + "; each command must be whole, on one line, and loops"
                            + " and procedures are not run");
        }
        return line.length();
    }

    private static char closerOf(char opener) {
        return switch (opener) {
            case '"' -> '"';
            case '{' -> '}';
            case '[' -> ']';
            default -> 0;
        };
    }

    /** Counts the no-break space of web pages, and the byte-order mark that joining two files leaves. */
    private static boolean isSpace(char c) {
        return c == ' ' || c == '\t' || c == '\f' || c == 0xa0 || c == 0xfeff || c == 0x1a;
    }
}
