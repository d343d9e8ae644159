package io.pixstack.ax25.internal;

import io.pixstack.api.Message;
import io.pixstack.api.file.Pcapng;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.arq.ARQDecoder;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.beacon.BeaconDecoder;
import io.pixstack.ax25.internal.beacon.BeaconFormat;
import io.pixstack.ax25.internal.connected.MeshHeader;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRDecoder;
import java.security.Key;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Describes captured AX.25 frames, bare or after a KISS type byte. */
public final class AX25Decoder implements Decoder {
    private static final Key BARE = Key.linkType(Pcapng.LINKTYPE_AX25);
    private static final Key AFTER_KISS = Key.linkType(Pcapng.LINKTYPE_AX25_KISS);

    private static final List<String> KISS_COMMANDS =
            List.of("data", "TXDELAY", "PERSIST", "SLOTTIME", "TXTAIL", "FULLDUP", "SETHARDWARE");

    private final OverheardLinks moduli = new OverheardLinks();
    private final ARQDecoder bursts = new ARQDecoder();

    /** Returns the key of what follows a PID. */
    private static Key pid(int pid) {
        return switch (pid) {
            case AX25Header.PID_IP -> Key.etherType(0x0800);
            case AX25Header.PID_ARP -> Key.etherType(0x0806);

            default -> PIDClaim.key(pid);
        };
    }

    @Override
    public List<Key> keys() {
        return List.of(BARE, AFTER_KISS);
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (key.equals(AFTER_KISS) && packet.length() > 0) {
            int port = packet.getU8(0) >> 4;
            int command = packet.getU8(0) & 0x0f;
            packet.pop(1);
            if (command != 0 || port != 0) {
                out.describe("KISS port " + port + " "
                        + (command < KISS_COMMANDS.size() ? KISS_COMMANDS.get(command) : "command " + command));
            }
            if (command != 0) {
                out.data(packet);
                return;
            }
        }
        decodeFrame(packet, out);
    }

    private void decodeFrame(Message frame, Dissection out) {
        AX25Header.Form form = AX25Header.check(frame);
        if (form != AX25Header.Form.GOOD) {
            out.describe(form == AX25Header.Form.CUT ? "AX.25 cut short" : "AX.25 malformed addresses");
            out.data(frame);
            return;
        }
        AX25Header header = AX25Header.read(frame);
        if (!header.isUI()) {
            decodeConnected(header, moduli.read(header, frame), frame, out);
            return;
        }
        out.describe("AX.25 " + header + " UI" + (header.hasPollFinal() ? " poll" : "") + FrameText.pid(header.pid()));
        boolean takesBursts = header.isMarkedForBursts(frame);
        boolean isBeacon = BeaconFormat.matches(header, frame);
        frame.pop(header.length());
        if (isBeacon) {
            BeaconDecoder.decode(header.source(), frame, out);
        } else if (header.pid() == DSRFraming.DEFAULT_PID && frame.length() >= DSRFraming.FIXED_LENGTH) {
            decodeMesh("", DSRFraming.remove(header, frame), takesBursts ? " takes bursts" : "", frame, out);
        } else if (header.pid() == AX25Header.PID_ARQ) {
            Message ends = Message.allocate(DSRFraming.ENDS_LENGTH);
            Callsign.TYPE.write(header.source(), ends, 0);
            Callsign.TYPE.write(header.destination(), ends, Callsign.TYPE.length());
            bursts.decode(ends.toBytes(), frame, out, (number, packet) -> decodeInBurst(number, packet, out));
        } else {
            out.next(pid(header.pid()), frame);
        }
    }

    private static void decodeConnected(AX25Header header, @Nullable LinkFrame frame, Message bytes, Dissection out) {
        if (frame == null) {
            out.describe("AX.25 " + header + " cut short");
            out.data(bytes.pop(header.addressLength()));
            return;
        }
        out.describe("AX.25 " + header + " " + FrameText.of(frame, header.control()));
        if (frame.kind() == FrameKind.I && frame.pid() != AX25Header.PID_SEGMENT) {
            out.next(pid(frame.pid()), frame.info());
        } else if (frame.info().length() > 0) {
            out.data(frame.info());
        }
    }

    /** Describes a link's frame that is crossing the mesh. */
    private static void decodeLink(MeshHeader link, Message packet, Dissection out) {
        out.describe(link.toString());
        if (AX25Header.check(packet) == AX25Header.Form.GOOD) {
            AX25Header header = AX25Header.read(packet);
            decodeConnected(header, LinkFrame.read(header, packet, LinkFrame.EXTENDED), packet, out);
        } else {
            out.data(packet);
        }
    }

    private static void decodeInBurst(int number, Message packet, Dissection out) {
        if (number == 0 && packet.length() >= DSRFraming.ENDS_LENGTH + DSRFraming.FIXED_LENGTH) {
            CarrierHeader<Callsign> mesh = DSRFraming.removeWithEnds(packet);
            decodeMesh(mesh.source() + ">" + mesh.destination() + " ", mesh, "", packet, out);
        } else {
            out.next(pid(number), packet);
        }
    }

    private static void decodeMesh(
            String ends, CarrierHeader<Callsign> mesh, String remark, Message packet, Dissection out) {
        out.describe(ends + "packet " + mesh.packetNumber() + " hop limit " + mesh.hopLimit() + remark);
        OptionalInt next = DSRDecoder.decode(Callsign.TYPE, packet, out);
        MeshSegment segment = next.equals(OptionalInt.of(MeshSegment.PID)) ? MeshSegment.read(packet) : null;
        MeshHeader link = next.equals(OptionalInt.of(MeshHeader.PID)) ? MeshHeader.read(packet) : null;
        if (link != null) {
            decodeLink(link, packet, out);
        } else if (segment != null) {
            out.describe(String.format(
                    Locale.ROOT, "segment %d of %d pid 0x%02X", segment.index() + 1, segment.count(), segment.pid()));
            out.data(packet);
        } else {
            next.ifPresent(pid -> out.next(pid(pid), packet));
        }
    }
}
