package io.pixstack.cli;

import io.pixstack.api.util.Text;
import java.util.Locale;
import java.util.regex.Pattern;

/** The commented node file of one station. Until it is told otherwise it holds values that work, so it can always be checked. */
final class StationFile {
    static final String DIRE_WOLF = "127.0.0.1:8001";

    /** What every reader of YAML takes for the same text, or for a number, without quotes. */
    private static final Pattern PLAIN = Pattern.compile("[0-9]+|/[\\w./-]+|[A-Za-z]+[0-9][A-Za-z0-9-]*");

    private static final int COMMENT_COLUMN = 36;

    String callsign = "N0CALL";
    String tnc = DIRE_WOLF;
    boolean serial;
    String speed = "9600";
    String airRate = "1200";
    boolean beacon = true;
    String beaconText = "";

    /** State files go by the node's name, so each callsign has its own. */
    String name() {
        return callsign.toLowerCase(Locale.ROOT);
    }

    String text() {
        return """
                # A station on a packet-radio mesh.
                # After a change, type 'reload' in its console, or run 'pixstack ctl reload'.
                """
                + line("name: " + scalar(name()), "its address and its messages are kept under this name")
                + """

                interfaces:
                  radio:
                """
                + line("    address: auto", "derived from the callsign; or write one, as in 10.44.0.1/24")
                + line("    layers:", "bottom first")
                + "      - kiss:\n"
                + tncLines()
                + line("          air-rate: " + scalar(airRate), "bits a second on the air, as the modem is set")
                + "      - ax25:\n"
                + "          callsign: " + scalar(callsign) + "\n"
                + line("          dsr: true", "relay for other stations, and find routes through them")
                + beaconLines()
                + """

                protocols:
                """
                + line("  - messages: {}", "'msg CALL TEXT', 'show inbox' and 'show outbox'")
                + """
                  # A station that is always on can hold mail for those that are not. In place of the line above:
                  # - messages: {mailbox: true}
                  # Let the mesh reach a web server on this machine:
                  # - ports: {expose: {80: "127.0.0.1:80"}}
                  # Let packet programs on this machine share the radio:
                  # - kiss-server: {listen: "127.0.0.1:8101"}
                """;
    }

    private String tncLines() {
        return serial
                ? line("          serial: " + scalar(tnc), "the TNC, which must be in KISS mode")
                        + line("          speed: " + scalar(speed), "bits a second on the serial line")
                : line("          tcp: " + scalar(tnc), "the modem's KISS port, which Dire Wolf calls KISSPORT");
    }

    private String beaconLines() {
        if (!beacon) {
            return line("          # beacon: true", "identify the station, and let others list it");
        }
        return line("          beacon:", "identify the station, and let others list it")
                + line("            every: 10m", "or less often, when the channel is busy")
                + (beaconText.isEmpty()
                        ? "            # text: Hilltop relay\n"
                        : "            text: " + scalar(beaconText) + "\n");
    }

    private static String line(String content, String comment) {
        return content + " ".repeat(Math.max(2, COMMENT_COLUMN - content.length())) + "# " + comment + "\n";
    }

    static String scalar(String text) {
        if (PLAIN.matcher(text).matches()) {
            return text;
        }
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(c -> {
            String character = Character.toString(c);
            if (c == '"' || c == '\\') {
                quoted.append('\\').append(character);
            } else if (c <= 0xffff && (!Text.escape(character).equals(character) || isBarredFromFiles(c))) {
                quoted.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                quoted.append(character);
            }
        });
        return quoted.append('"').toString();
    }

    private static boolean isBarredFromFiles(int c) {
        return Character.isSurrogate((char) c) || c == 0xfeff || c >= 0xfffd;
    }
}
