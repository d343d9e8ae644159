package io.pixstack.tncserver;

/**
 * Judges what a program sends before its first frame. Some send commands such as {@code KISS ON}, meant for a real TNC.
 * Anything else is another protocol: a web page can make a browser post frames to this port, behind a request's header.
 */
final class KISSPreamble {
    static final int LONGEST = 256;

    /** Control-C, tab, the ends of lines, XON, cancel and escape. */
    private static final String CONTROLS = "\003\t\n\r\021\030\033";

    private static final int FESC = 0xdb;
    private static final int LEAST_ADDRESS_BYTE = ' ' << 1;
    private static final int LONGEST_BARE_FRAME = 4096;

    private final StringBuilder text = new StringBuilder();
    private boolean bareFrame;

    /** Takes a byte that comes before the first FEND, and returns whether a KISS program could have sent it. */
    boolean allows(int value) {
        if (bareFrame) {
            return text.append(' ').length() <= LONGEST_BARE_FRAME;
        }
        if ((text.isEmpty() ? value : text.charAt(0)) == FESC) {
            // gensio escapes the FENDs round its settings by mistake. No browser starts with this byte.
            return text.append((char) value).length() <= LONGEST;
        }
        if (text.length() == 1 && text.charAt(0) == 0) {
            // The opening FEND is optional.
            bareFrame = value >= LEAST_ADDRESS_BYTE && value % 2 == 0;
            return bareFrame;
        }
        boolean fits = (value >= ' ' && value <= '~') || CONTROLS.indexOf(value) >= 0 || (value == 0 && text.isEmpty());
        text.append((char) value);
        return fits && text.length() <= LONGEST && text.indexOf(" HTTP/") < 0;
    }
}
