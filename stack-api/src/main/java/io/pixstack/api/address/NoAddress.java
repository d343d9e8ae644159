package io.pixstack.api.address;

import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;

/** The address on a link that carries bare frames, such as a KISS port. */
public enum NoAddress implements Address {
    NONE;

    public static final AddressType<NoAddress> TYPE = new AddressType<>("bare frames", 0) {
        @Override
        public NoAddress read(Message message, int offset) {
            return NONE;
        }

        @Override
        public void write(NoAddress address, Message message, int offset) {}

        @Override
        public NoAddress parse(String text) {
            throw new BadInputException("this link has no addresses");
        }
    };
}
