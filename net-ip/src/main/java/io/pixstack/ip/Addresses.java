package io.pixstack.ip;

/** Classifies addresses that are held as their bits, so that forwarding makes no objects. */
final class Addresses {
    static final int ANY = 0;
    static final int BROADCAST = -1;
    static final int LOCALHOST = 0x7f000001;
    static final int ALL_HOSTS = 0xe0000001;

    private Addresses() {}

    static boolean isLoopback(int address) {
        return address >>> 24 == 127;
    }

    static boolean isMulticast(int address) {
        return address >>> 28 == 0xe;
    }

    /** Returns whether an address may name one host on a network (RFC 1812, 5.3.7). */
    static boolean isRoutable(int address) {
        return address >>> 24 != 0 && address >>> 28 < 0xe && !isLoopback(address);
    }
}
