package io.pixstack.arp;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import java.util.HexFormat;

/** A seven-byte link address, as AX.25 has. */
record Station(String hex) implements Address {
    static final Station QST = new Station("a2a6a840404060");
    static final Station N0AAA_1 = new Station("9c608282824062");
    static final Station N0BBB = new Station("9c608484844060");
    static final Station N0CCC = new Station("9c608686864060");

    static final AddressType<Station> TYPE = new AddressType<>("stations", 7) {
        @Override
        public Station read(Message message, int offset) {
            return new Station(HexFormat.of().formatHex(message.getBytes(offset, 7)));
        }

        @Override
        public void write(Station address, Message message, int offset) {
            message.setBytes(offset, HexFormat.of().parseHex(address.hex()));
        }

        @Override
        public Station parse(String text) {
            return new Station(text);
        }
    };
}
