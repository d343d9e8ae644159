package io.pixstack.it.routing;

import io.pixstack.it.Child;

/** Talks to a running node. */
final class Consoles {
    private Consoles() {}

    /** Returns what a command prints, without the log. The answer to a second command marks its end. */
    static String ask(Child node, String command) {
        node.type(command);
        node.type("set ip ttl");
        StringBuilder answer = new StringBuilder();
        while (true) {
            String line = node.await(".*", Eventually.PATIENCE).group();
            if (line.equals("ip ttl is 64")) {
                return answer.toString();
            }
            if (!line.matches("\\d\\d:\\d\\d:.*")) {
                answer.append(line).append('\n');
            }
        }
    }
}
