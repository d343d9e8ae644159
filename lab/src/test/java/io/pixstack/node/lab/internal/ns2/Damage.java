package io.pixstack.node.lab.internal.ns2;

import java.util.List;
import java.util.Random;

/** Spoils a file as a careless edit might. */
final class Damage {
    private static final List<String> PIECES = List.of(
            "", "\"", "{", "}", "[", "]", "(", ")", "\\", "$", ";", "#", "\n", "\r", " ", "-", "0", "e300", "e-300",
            "999999");

    private Damage() {}

    static String to(String text, long seed) {
        Random random = new Random(seed);
        StringBuilder spoilt = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(spoilt.length());
            spoilt.replace(at, at + random.nextInt(3), PIECES.get(random.nextInt(PIECES.size())));
        }
        return spoilt.toString();
    }
}
