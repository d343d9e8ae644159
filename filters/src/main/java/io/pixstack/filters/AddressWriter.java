package io.pixstack.filters;

import io.pixstack.api.Message;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import java.util.function.Function;

/** Writes the addresses of a link whose type a filter does not know. */
final class AddressWriter {
    private final Function<Address, byte[]> writer;

    <A extends Address> AddressWriter(Protocol<A> link) {
        AddressType<A> type = link.addressType();
        writer = address -> {
            @SuppressWarnings("unchecked") // a filter is shown only the participants of the link below it
            A typed = (A) address;
            Message bytes = Message.allocate(type.length());
            type.write(typed, bytes, 0);
            return bytes.toBytes();
        };
    }

    byte[] bytes(Address address) {
        return writer.apply(address);
    }
}
