package io.pixstack.ethernet.internal;

import io.pixstack.ethernet.MACAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The classic BPF program by which the kernel picks one lane's frames. No lane gets what the host sends, what is for
 * another station, or what belongs to a VLAN, whose tag the kernel would hide.
 */
final class LaneFilter {
    static final int INSTRUCTION_SIZE = 8;

    private static final int LOAD_WORD = 0x20;
    private static final int LOAD_HALF = 0x28;
    private static final int LOAD_BYTE = 0x30;
    private static final int LOAD_LENGTH = 0x80;
    private static final int IF_EQUAL = 0x15;
    private static final int IF_AT_LEAST = 0x35;
    private static final int IF_ANY_BIT = 0x45;
    private static final int RETURN = 0x06;

    // Offsets at which the kernel answers questions about a frame, from linux/filter.h.
    private static final int PACKET_TYPE = -0x1000 + 4;
    private static final int VLAN_TAG = -0x1000 + 44;
    private static final int VLAN_TAG_PRESENT = -0x1000 + 48;

    private static final int PACKET_OUTGOING = 4;
    private static final int VLAN_ID = 0xfff;
    private static final int IPV4_WITHOUT_OPTIONS = 0x45;
    private static final int UDP_HEADER = Offloads.IP + Offloads.IP_LENGTH;

    private enum Label {
        NEXT,
        ADDRESS,
        SORT,
        ARP,
        ROUTING,
        DATA,
        REFUSE
    }

    private record Instruction(int code, int operand, Label ifTrue, Label ifFalse) {}

    private final List<Instruction> program = new ArrayList<>();
    private final Map<Label, Integer> places = new EnumMap<>(Label.class);

    private LaneFilter() {}

    /** Returns an array of {@code struct sock_filter}. */
    static byte[] compile(Lane lane, MACAddress own) {
        LaneFilter f = new LaneFilter();
        f.op(LOAD_WORD, PACKET_TYPE).jump(IF_EQUAL, PACKET_OUTGOING, Label.REFUSE, Label.NEXT);
        f.op(LOAD_WORD, VLAN_TAG_PRESENT).jump(IF_EQUAL, 0, Label.ADDRESS, Label.NEXT);
        f.op(LOAD_WORD, VLAN_TAG).jump(IF_ANY_BIT, VLAN_ID, Label.REFUSE, Label.NEXT);

        f.at(Label.ADDRESS).op(LOAD_BYTE, 0).jump(IF_ANY_BIT, 1, Label.SORT, Label.NEXT);
        f.op(LOAD_HALF, 0).jump(IF_EQUAL, (int) (own.bits() >>> 32), Label.NEXT, Label.REFUSE);
        f.op(LOAD_WORD, 2).jump(IF_EQUAL, (int) own.bits(), Label.NEXT, Label.REFUSE);

        f.at(Label.SORT).op(LOAD_LENGTH, 0).jump(IF_AT_LEAST, UDP_HEADER + Offloads.UDP_LENGTH, Label.NEXT, Label.DATA);
        f.op(LOAD_HALF, EthernetHeader.TYPE).jump(IF_EQUAL, EthernetHeader.ARP, Label.ARP, Label.NEXT);
        f.jump(IF_EQUAL, EthernetHeader.IPV4, Label.NEXT, Label.DATA);
        f.op(LOAD_BYTE, Offloads.PROTOCOL).jump(IF_EQUAL, Lane.OSPF_PROTOCOL, Label.ROUTING, Label.NEXT);
        f.jump(IF_EQUAL, Offloads.UDP, Label.NEXT, Label.DATA);
        f.op(LOAD_BYTE, Offloads.IP).jump(IF_EQUAL, IPV4_WITHOUT_OPTIONS, Label.NEXT, Label.DATA);
        f.op(LOAD_HALF, Offloads.FRAGMENT).jump(IF_ANY_BIT, Offloads.IS_FRAGMENT, Label.DATA, Label.NEXT);
        f.op(LOAD_HALF, UDP_HEADER + 2).jump(IF_EQUAL, Lane.RIP_PORT, Label.ROUTING, Label.DATA);

        f.at(Label.ARP).accept(lane == Lane.ARP);
        f.at(Label.ROUTING).accept(lane == Lane.ROUTING);
        f.at(Label.DATA).accept(lane == Lane.DATA);
        f.at(Label.REFUSE).accept(false);
        return f.assemble();
    }

    private LaneFilter at(Label label) {
        places.put(label, program.size());
        return this;
    }

    private LaneFilter op(int code, int operand) {
        jump(code, operand, Label.NEXT, Label.NEXT);
        return this;
    }

    private void jump(int code, int operand, Label ifTrue, Label ifFalse) {
        program.add(new Instruction(code, operand, ifTrue, ifFalse));
    }

    private void accept(boolean wanted) {
        op(RETURN, wanted ? Integer.MAX_VALUE : 0);
    }

    private byte[] assemble() {
        ByteBuffer out = ByteBuffer.allocate(program.size() * INSTRUCTION_SIZE).order(ByteOrder.nativeOrder());
        int next = 0;
        for (Instruction each : program) {
            next++;
            out.putShort((short) each.code())
                    .put((byte) (places.getOrDefault(each.ifTrue(), next) - next))
                    .put((byte) (places.getOrDefault(each.ifFalse(), next) - next))
                    .putInt(each.operand());
        }
        return out.array();
    }
}
