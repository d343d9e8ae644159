package io.pixstack.ethernet.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;

import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.ethernet.EthernetProtocol;
import java.util.List;

/** The {@code ethernet} layer of node files. */
public final class EthernetProvider extends AbstractProvider implements LayerProvider {
    public EthernetProvider() {
        super(
                "ethernet",
                "A station on an Ethernet, through one of the host's network devices.",
                List.of(
                        EthernetProtocol.DEVICE,
                        EthernetProtocol.MAC,
                        EthernetProtocol.DRIVER,
                        EthernetProtocol.MTU,
                        EthernetProtocol.PATH_RATE));
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("ethernet")
                .common("disabled", "other-station", "own-source", "send-queue-full", "too-long", "truncated")
                .add(
                        "no-receiver",
                        SOMETIMES,
                        "Nothing here listens to its EtherType. IPv6 and IEEE 802.3 frames count here.")
                .add("no-carrier", SOMETIMES, "The device was down or had no carrier. Check the cable and `ip link`.")
                .add("receive-queue-full", NO, "Frames came faster than the node took them.")
                .add("receive-error", NO, "The host refused the read, or a frame came with an unknown kind of offload.")
                .add("send-error", NO, "The host refused the write, or the device was away.")
                .add(
                        "oversized",
                        NO,
                        "It was longer than the driver takes. With `pcap`, turn the device's offloads off.")
                .add("bad-source", NO, "Its source address cannot be a station's.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        setup.requireBottom();
        return new EthernetProtocol(setup.context(), setup.options());
    }
}
