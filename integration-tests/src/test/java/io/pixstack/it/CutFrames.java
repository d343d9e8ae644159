package io.pixstack.it;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;

/** Makes a cut frame look whole to the lower layers, which would otherwise shield those above them. */
public final class CutFrames {
    private static final int FEND = 0xc0;
    private static final int IP = 14;
    private static final int PAYLOAD = IP + 20;
    private static final int UDP = 17;
    private static final int OSPF = 89;

    private CutFrames() {}

    public static void mendKISS(Message frame) {
        frame.append(new byte[] {(byte) FEND});
    }

    /** Appends the CRC of HDLC, low byte first. */
    public static void mendAXUDP(Message frame) {
        int crc = 0xffff;
        for (byte each : frame.toBytes()) {
            crc ^= each & 0xff;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc >>> 1) ^ ((crc & 1) * 0x8408);
            }
        }
        frame.append(new byte[] {(byte) ~crc, (byte) (~crc >>> 8)});
    }

    /** Mends the IP header in an Ethernet frame, and the UDP or OSPF header after it. */
    public static void mendIP(Message frame) {
        int payload = frame.length() - PAYLOAD;
        if (payload < 0 || frame.getU16(IP - 2) != 0x0800 || frame.getU8(IP) != 0x45) {
            return;
        }
        frame.setU16(IP + 2, frame.length() - IP).setU16(IP + 10, 0);
        frame.setU16(IP + 10, InternetChecksum.of(frame, IP, PAYLOAD - IP));
        int protocol = frame.getU8(IP + 9);
        boolean fragment = (frame.getU16(IP + 6) & 0x3fff) != 0;
        if (protocol == UDP && payload >= 8 && !fragment) {
            frame.setU16(PAYLOAD + 4, payload).setU16(PAYLOAD + 6, 0);
        } else if (protocol == OSPF && payload >= 24) {
            frame.setU16(PAYLOAD + 2, payload).setU16(PAYLOAD + 12, 0);
            frame.setU16(PAYLOAD + 12, InternetChecksum.of(frame, PAYLOAD, payload));
        }
    }
}
