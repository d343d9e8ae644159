package io.pixstack.api.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** The one place that turns the bytes of a user's file into text. It may be in UTF-8, UTF-16 or UTF-32. */
public final class Encodings {
    public static final char BYTE_ORDER_MARK = 0xfeff;
    public static final char DOS_END_OF_FILE = 0x1a;

    private static final int HEAD = 4;

    /** A stream, still at its start, and its encoding. */
    public record Detected(InputStream in, Charset charset) {}

    private Encodings() {}

    /**
     * Decodes a whole file. The result has no byte-order mark, and its lines end in LF.
     *
     * @param file its name for messages, or empty to leave the place to the caller
     * @throws BadInputException if it is not text
     */
    public static String decode(byte[] bytes, String file) {
        Charset charset = detect(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean valid = !charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        // The text is tidied in place, since copies of a large one would not fit a small heap.
        char[] chars = decoded.array();
        int end = decoded.position();
        int length = 0;
        int line = 1;
        for (int at = 0; at < end; at++) {
            char c = chars[at];
            if (c == 0) {
                throw zeroByte(place(file, line));
            }
            if (c == '\r') {
                at += restOfLineEnd(chars, at + 1, end);
                c = '\n';
            }
            if (c == '\n') {
                line++;
            }
            if (c != BYTE_ORDER_MARK || length > 0) {
                chars[length++] = c;
            }
        }
        if (!valid) {
            throw notValid(place(file, line), charset);
        }
        return new String(chars, 0, length > 0 && chars[length - 1] == DOS_END_OF_FILE ? length - 1 : length);
    }

    /** Finds a stream's encoding. In UTF-8 it waits for only two bytes, which may be all of a first command. */
    public static Detected detect(InputStream in) throws IOException {
        byte[] head = new byte[HEAD];
        int count = in.readNBytes(head, 0, 1);
        // A blank line that was typed is one byte, and must not wait for the next.
        if (count == 1 && ((head[0] != '\n' && head[0] != '\r') || in.available() > 0)) {
            count += in.readNBytes(head, 1, 1);
        }
        if (!detect(Arrays.copyOf(head, count)).equals(UTF_8)) {
            count += in.readNBytes(head, count, HEAD - count);
        }
        // A PushbackInputStream would wait for more before it gave the head back.
        InputStream whole = new SequenceInputStream(new ByteArrayInputStream(head, 0, count), in);
        return new Detected(whole, detect(Arrays.copyOf(head, count)));
    }

    /** Removes the spaces around a text, those of web pages and the invisible ones included. */
    public static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    public static BadInputException zeroByte(Location place) {
        return new BadInputException(place, "this is not a text file: it holds a zero byte; is it the right one?");
    }

    public static BadInputException notValid(Location place, Charset charset) {
        return new BadInputException(
                place, "this line is not valid " + charset.name() + "; save the file as plain text in UTF-8");
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200b || c == BYTE_ORDER_MARK;
    }

    /** Counts what follows a CR in CR LF, or in CR CR LF, which is CR LF converted a second time. */
    private static int restOfLineEnd(char[] chars, int at, int end) {
        if (at < end && chars[at] == '\n') {
            return 1;
        }
        return at + 1 < end && chars[at] == '\r' && chars[at + 1] == '\n' ? 2 : 0;
    }

    /** Goes by the byte-order mark, or else by the zeros in the first character (YAML 1.2, section 5.2). */
    private static Charset detect(byte[] bytes) {
        String head = HexFormat.of().formatHex(bytes, 0, Math.min(HEAD, bytes.length));
        if (head.matches("0000(feff|00..)")) {
            return Charset.forName("UTF-32BE");
        }
        if (head.matches("(fffe|..00)0000")) {
            return Charset.forName("UTF-32LE");
        }
        if (head.matches("(feff|00..).*")) {
            return StandardCharsets.UTF_16BE;
        }
        return head.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : UTF_8;
    }

    private static Location place(String file, int line) {
        return file.isEmpty() ? Location.NOWHERE : new Location(file, line);
    }
}
