package io.pixstack.ax25.internal.connected;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReceivedTextTest {
    private final List<String> lines = new ArrayList<>();
    private final ReceivedText text = new ReceivedText(lines::add);

    @Test
    void everyLineEndCountsOnceWhereverTheFramesAreCut() {
        for (byte each : "a\rb\nc\r\n\r\r\n\n\u00e9\ud83d\udce1\r".getBytes(UTF_8)) {
            text.add(new byte[] {each});
        }

        assertThat(lines).containsExactly("a", "b", "c", "", "", "", "\u00e9\ud83d\udce1");
    }

    @Test
    void bytesThatAreNotUTF8AreLatin1() {
        text.add("Gr\u00fc\u00dfe, Ren\u00e9\rcaf\u00e9".getBytes(ISO_8859_1));
        text.finish();

        assertThat(lines).containsExactly("Gr\u00fc\u00dfe, Ren\u00e9", "caf\u00e9");
    }

    @Test
    void aPromptIsShownOnceAndKeepsBackHalfACharacter() {
        text.add(new byte[] {'>', (byte) 0xc3});
        text.showUnfinished();
        text.showUnfinished();
        text.add(new byte[] {(byte) 0xa9});
        text.showUnfinished();
        text.add("\r\nnext\r".getBytes(UTF_8));

        assertThat(lines).containsExactly(">", "\u00e9", "next");
    }

    @Test
    void anEndlessLineIsCutBetweenCharacters() {
        String endless = "x" + "\u20ac".repeat(ReceivedText.LONGEST_LINE);

        text.add(endless.getBytes(UTF_8));
        text.finish();

        assertThat(lines).hasSize(4);
        assertThat(String.join("", lines)).isEqualTo(endless);
    }
}
