package org.example.chat;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.file.Pcapng;
import io.pixstack.ethernet.EthernetProtocol;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.observe.Dissector;
import io.pixstack.sim.kit.StackContract;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ChatTest extends StackContract {
    @Override
    protected Consumer<Message> assemble(NetworkStack stack, int side, Consumer<Message> received) {
        Options options = Options.NONE.with(EthernetProtocol.DEVICE, "eth0");
        stack.addInterface(
                "lan", null, List.of(new EthernetProtocol(stack.context().forInterface("lan"), options)));
        return stack.add(new Chat(stack, (from, text) -> received.accept(text)))::say;
    }

    @Test
    void reachesNeighboursOnAX25AndOnEthernet() {
        List<String> lines = new ArrayList<>();
        try (Lab lab = Lab.load(Path.of("chat.yaml"))) {
            lab.addListener(line -> {
                if (line.kind() == Happening.Kind.OUTPUT) {
                    lines.add(line.node() + ": " + line.text());
                }
            });
            lab.run();
        }
        assertEquals(List.of("c: b says good morning", "a: b says good morning"), lines);
    }

    @Test
    void isDecodedWithoutEthernetsPadding() {
        byte[] frame = HexFormat.of().parseHex("ffffffffffff020000000001c4a7" + "00026869" + "0000");
        String line = Dissector.load().describe(Pcapng.LINKTYPE_ETHERNET, frame);
        assertEquals("chat | 2 bytes \"hi\"", line.substring(line.indexOf('|') + 2));
    }
}
