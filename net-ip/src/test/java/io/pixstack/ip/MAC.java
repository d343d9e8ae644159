package io.pixstack.ip;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.sim.kit.TestLink;

/** A six-byte link address. */
record MAC(long bits) implements Address {
    static final MAC BROADCAST = new MAC(0xffff_ffff_ffffL);
    static final AddressType<MAC> TYPE = new AddressType<>("MAC addresses", 6) {
        @Override
        public MAC read(Message message, int offset) {
            return new MAC(((long) message.getU16(offset) << 32) | Integer.toUnsignedLong(message.getInt(offset + 2)));
        }

        @Override
        public void write(MAC address, Message message, int offset) {
            message.setU16(offset, (int) (address.bits() >> 32)).setInt(offset + 2, (int) address.bits());
        }

        @Override
        public MAC parse(String text) {
            return new MAC(Long.parseLong(text, 16));
        }
    };

    /** Returns a link like Ethernet, but without ARP. */
    static TestLink<MAC> plainLink(MAC own) {
        return new TestLink<>(TYPE)
                .answer(TYPE.localAddress(), own)
                .answer(TYPE.broadcastAddress(), BROADCAST)
                .handle(Controls.PROTOCOL_NUMBER, etherType -> etherType);
    }

    static TestLink<MAC> ethernet(MAC own) {
        return plainLink(own).answer(Controls.ARP_HARDWARE_TYPE, 1);
    }

    @Override
    public String toString() {
        return Long.toHexString(bits);
    }
}
