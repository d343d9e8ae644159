package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.util.Text;
import java.util.List;
import java.util.Locale;

/** Values as ns-2 reads them. */
final class Units {
    private Units() {}

    /** Reads bits a second, such as {@code 64kb} or {@code 1.5Mb}. A capital B means bytes. */
    static double bitRate(TclCommand command, int index) {
        String unit = unit(command, index);
        int prefix = unit.isEmpty() ? -1 : "kmg".indexOf(Character.toLowerCase(unit.charAt(0)));
        String rest = unit.substring(prefix < 0 ? 0 : 1);
        if (!List.of("", "b", "B", "bps", "Bps", "bit", "b/s", "B/s", "bit/s").contains(rest)) {
            throw command.error(
                    Text.quote(command.word(index)) + " cannot be a rate; write it as 64000, 64kb or 1.5Mb");
        }
        return positive(command, index, "a rate") * Math.pow(1000, prefix + 1) * (rest.startsWith("B") ? 8 : 1);
    }

    /** Reads a time, such as {@code 0.25} or {@code 250ms}. */
    static double seconds(TclCommand command, int index) {
        return positive(command, index, "an interval")
                / switch (unit(command, index)) {
                    case "", "s" -> 1;
                    case "ms" -> 1e3;
                    case "us" -> 1e6;
                    case "ns" -> 1e9;
                    default ->
                        throw command.error(
                                Text.quote(command.word(index)) + " cannot be an interval; write it as 0.25 or 250ms");
                };
    }

    static boolean isTrue(TclCommand command, int index) {
        return switch (command.bare(index).toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> command.number(index, "a switch") != 0;
        };
    }

    static int whole(TclCommand command, int index, String what, int most) {
        double number = command.number(index, what);
        if (number < 1 || number > most || number != Math.rint(number)) {
            throw command.error(Text.quote(command.word(index)) + " cannot be " + what
                    + "; write a whole number from 1 to " + most);
        }
        return (int) number;
    }

    private static double positive(TclCommand command, int index, String what) {
        String word = command.bare(index);
        double number = command.number(
                word.substring(0, word.length() - unit(command, index).length()), index, what);
        if (number <= 0) {
            throw command.error(Text.quote(word) + " cannot be " + what + "; write one above zero");
        }
        return number;
    }

    /** Returns the letters that follow a word's last digit. */
    private static String unit(TclCommand command, int index) {
        String word = command.bare(index);
        int start = word.length();
        while (start > 0 && (Character.isLetter(word.charAt(start - 1)) || word.charAt(start - 1) == '/')) {
            start--;
        }
        return word.startsWith("$") ? "" : word.substring(start);
    }
}
