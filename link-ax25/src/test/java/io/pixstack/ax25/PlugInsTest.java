package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Context;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Protocol;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.sim.kit.TestStack;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlugInsTest {
    private static final String ADDRESSES = "9c6084848440e0 9c608282824063";

    private static String decode(int linkType, Message packet) {
        Decoder.Key key = Decoder.Key.linkType(linkType);
        List<String> parts = new ArrayList<>();
        Dissection out = new Dissection() {
            @Override
            public void describe(String text) {
                parts.add(text);
            }

            @Override
            public boolean knows(Decoder.Key next) {
                return false;
            }

            @Override
            public void next(Decoder.Key next, Message rest) {
                parts.add(next.registry() + " " + Integer.toHexString(next.number()) + " " + rest);
            }

            @Override
            public void data(Message rest) {
                parts.add("data " + rest);
            }
        };
        for (Decoder decoder : ServiceLoader.load(Decoder.class)) {
            if (decoder.keys().contains(key)) {
                decoder.decode(key, packet, out);
            }
        }
        return String.join(" | ", parts);
    }

    @ParameterizedTest
    @CsvSource({
        "3, " + ADDRESSES + "03cc45, AX.25 N0AAA-1>N0BBB UI pid 0xCC | EtherType 800 45",
        "202, 00" + ADDRESSES + "13cd00, AX.25 N0AAA-1>N0BBB UI poll pid 0xCD | EtherType 806 00",
        "3, " + ADDRESSES + "03f041, AX.25 N0AAA-1>N0BBB UI pid 0xF0 | AX.25 PID f0 41",
        "202, 10" + ADDRESSES + "3f, KISS port 1 data | AX.25 N0AAA-1>N0BBB SABM poll",
        "3, 9c6084848440e0 9c608282824062 9c6086868640e1 21, 'AX.25 N0AAA-1>N0BBB,N0CCC* RR nr 1'",
        "202, 011e, KISS port 0 TXDELAY | data 1e",
        "3, 9c60, AX.25 cut short | data 9c60"
    })
    void describesCapturedFrames(int linkType, String bytes, String description) {
        assertThat(decode(linkType, Hex.message(bytes))).isEqualTo(description);
    }

    @Test
    void aClaimedPIDLeadsToTheKeyOfItsClaimPlainlyAndInAMesh() {
        Decoder.Key key = PIDClaim.of("chat", 0x88b7, 0xd5).keys().get(1);
        String payload = key.registry() + " " + Integer.toHexString(key.number()) + " 41";

        assertThat(decode(3, Hex.message(ADDRESSES + "03d5 41"))).endsWith(payload);
        assertThat(decode(3, Hex.message(ADDRESSES + "03c9 d5400000 0001 41")))
                .contains("hop limit 64")
                .endsWith(payload);
    }

    @Property(seed = "1", tries = 300)
    void describesAnyBytes(@ForAll byte[] bytes) {
        assertThat(decode(3, Message.of(bytes))).startsWith("AX.25");
        assertThat(decode(3, Hex.message(ADDRESSES).append(bytes))).startsWith("AX.25");
        assertThat(decode(202, Message.of(bytes))).isNotEmpty();
    }

    @Test
    void theProvidersBuildARadioInterfaceInTheRightOrderOnly() {
        Map<String, LayerProvider> providers = new HashMap<>();
        ServiceLoader.load(LayerProvider.class).forEach(provider -> providers.put(provider.name(), provider));
        Context context = new TestStack().context();
        Options station = Options.NONE.with(AX25Protocol.CALLSIGN, Callsign.parse("N0AAA"));

        Protocol<?> kiss = providers.get("kiss").create(new LayerSetup(context, KISSHost.OVER_TCP));
        Protocol<?> ax25 = providers.get("ax25").create(new LayerSetup(context, station, kiss, "kiss"));

        assertThat(LinkTiming.of(ax25).headerBytes()).isEqualTo(19);
        assertThatThrownBy(() -> providers.get("ax25").create(new LayerSetup(context, station)))
                .hasMessageContaining("put kiss or axudp before it");
        assertThatThrownBy(() -> providers.get("kiss").create(new LayerSetup(context, KISSHost.OVER_TCP, ax25, "ax25")))
                .hasMessageContaining("put it first");
    }
}
