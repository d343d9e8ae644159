package io.pixstack.it.connected;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The frames that one modem sent and heard, as Dire Wolf decoded them. */
record ModemLog(Path file) {
    /** For example {@code [0L] N0AAA>N0BBB,TNC1*:(SABM cmd, p=1)}. A letter in the brackets marks a frame that was sent. */
    private static final Pattern FRAME =
            Pattern.compile("(?md)^\\[0([LH]?)[.\\d]*] ([\\w-]+)>([\\w-]+),?([^:\\n]*):(?:\\((\\w+) (?:cmd|res)"
                    + "((?:, [\\w()]+=\\w+)*)\\))?");

    record Frame(boolean sent, String source, String destination, String path, String kind, String fields) {
        @Override
        public String toString() {
            return "%s %s>%s %s %s%s".formatted(sent ? "sent " : "heard", source, destination, path, kind, fields);
        }
    }

    List<Frame> frames() {
        try {
            return FRAME.matcher(Files.readString(file, ISO_8859_1))
                    .results()
                    .map(line -> new Frame(
                            !line.group(1).isEmpty(),
                            line.group(2),
                            line.group(3),
                            line.group(4),
                            line.group(5) == null ? "UI" : line.group(5),
                            line.group(6) == null ? "" : line.group(6)))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Frame> from(String source) {
        return frames().stream().filter(frame -> frame.source().equals(source)).toList();
    }

    List<String> kindsFrom(String source) {
        return from(source).stream().map(Frame::kind).toList();
    }

    /** Requires that the caller opened its link with this kind of frame alone, and that nobody reopened or rejected it. */
    void assertOpenedOnce(String caller, String called, String opening) {
        List<String> calls = kindsFrom(caller);
        assertThat(calls).filteredOn(kind -> kind.startsWith("SABM")).containsOnly(opening);
        assertThat(calls.subList(calls.indexOf("I"), calls.size())).doesNotContain(opening, "FRMR");
        assertThat(kindsFrom(called)).contains("UA", "I").doesNotContain("SABM", "SABME", "FRMR");
    }

    /** Returns whether this modem's station fell back to SABM after three SABMEs to which it heard no answer. */
    boolean fellBackUnanswered() {
        List<Frame> frames = frames();
        long unanswered = frames.stream()
                .takeWhile(frame -> !frame.kind().matches("SABM|UA|DM|FRMR"))
                .filter(frame -> frame.sent() && frame.kind().equals("SABME"))
                .count();
        return unanswered >= 3 && frames.stream().anyMatch(frame -> frame.kind().equals("SABM"));
    }

    @Override
    public String toString() {
        return frames().stream().map(Frame::toString).collect(joining("\n"));
    }
}
