package io.pixstack.ax25.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.Table;
import io.pixstack.arq.ReliableHop;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.BeaconOptions;
import io.pixstack.ax25.connected.ConnectedMode;
import io.pixstack.ax25.connected.ConnectedOptions;
import io.pixstack.ax25.internal.beacon.AX25Roster;
import io.pixstack.ax25.internal.connected.ConnectCommand;
import io.pixstack.dsr.DSRModule;
import java.util.List;
import java.util.stream.Stream;

/** The {@code ax25} layer of node files. */
public final class AX25Provider extends AbstractProvider implements LayerProvider {

    public AX25Provider() {
        super(
                "ax25",
                "AX.25 between callsigns: UI frames and connections.",
                List.of(
                        AX25Protocol.CALLSIGN,
                        AX25Protocol.MTU,
                        AX25Protocol.VIA,
                        AX25Protocol.DIGIPEAT,
                        BeaconOptions.FEATURE,
                        ConnectedOptions.FEATURE,
                        AX25DSRModule.FEATURE));
    }

    @Override
    public List<Table> tables() {
        return Stream.concat(
                        Stream.of(
                                AX25Protocol.HEARD,
                                AX25Roster.STATIONS,
                                AX25Roster.LINKS,
                                ConnectedMode.LINKS,
                                ReliableHop.NEIGHBORS),
                        DSRModule.TABLES.stream())
                .toList();
    }

    @Override
    public List<Command> commands() {
        return List.of(ConnectCommand.COMMAND);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("ax25")
                .common("disabled", "malformed", "no-receiver", "other-station", "own-source", "too-long", "truncated")
                .add("not-yet-repeated", YES, "It is for this station, but was heard before its last digipeater.")
                .add(
                        "bad-beacon",
                        NO,
                        "It is a beacon that cannot be read, or whose name or text is too long or not plain.")
                .add("not-ui", YES, "It is a connected-mode frame, and `connected` is off.")
                .add("call-refused", YES, "No program takes calls for the callsign, or `max-links` is reached.")
                .add("no-link", YES, "It belongs to a link that has ended, or that this station has forgotten.")
                .add("duplicate", YES, "The link had this frame already, but its answer was lost.")
                .add("out-of-sequence", YES, "An earlier frame of its link was lost, or later ones overtook it.")
                .add("receiver-busy", YES, "The link's program is not reading, and the peer was asked to wait.")
                .add("unexpected", YES, "It makes no sense in its link's state.")
                .add("link-held", NO, "A program sent it for a link, or under a callsign, that is another's.")
                .add("queue-full", NO, "A program that shares the channel sent more frames than may wait.")
                .add(
                        "bad-source",
                        NO,
                        "It is for this station, but its source is blank, unreadable or a broadcast address.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        AX25Protocol ax25 =
                new AX25Protocol(setup.context(), setup.below(NoAddress.TYPE, "kiss or axudp"), setup.options());
        setup.options()
                .get(AX25DSRModule.FEATURE)
                .ifPresent(
                        options -> ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(new AX25DSRModule(ax25, options))));
        return ax25;
    }
}
