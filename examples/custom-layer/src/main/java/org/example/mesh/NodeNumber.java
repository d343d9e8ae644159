package org.example.mesh;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.OptionType;

/** An address of 16 bits. */
public record NodeNumber(int value) implements Address {
    private static final OptionType<NodeNumber> UNICAST =
            OptionType.integer(1, 0xfffe).map(NodeNumber::new);

    public static final NodeNumber EVERYONE = new NodeNumber(0xffff);

    /** A lab's copies of a node count up. Parsing each number refuses one that is out of range. */
    public static final OptionType<NodeNumber> OPTION_TYPE =
            UNICAST.counted((first, steps) -> UNICAST.parse(Integer.toString(first.value + steps)));

    public static final AddressType<NodeNumber> TYPE = new AddressType<>("node numbers", 2) {
        @Override
        public NodeNumber read(Message message, int offset) {
            return new NodeNumber(message.getU16(offset));
        }

        @Override
        public void write(NodeNumber address, Message message, int offset) {
            message.setU16(offset, address.value);
        }

        @Override
        public NodeNumber parse(String text) {
            return UNICAST.parse(text);
        }
    };

    @Override
    public boolean isUnicast() {
        return value > 0 && value < 0xffff;
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
