package io.pixstack.ethernet.internal;

import io.pixstack.api.device.DeviceException;
import io.pixstack.api.file.Pcapng;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeoutException;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.Pcaps;

/**
 * Finds whether pcap4j and libpcap agree on {@code struct pcap_pkthdr}. pcap4j takes its time to be two C longs. Where
 * a 32-bit libpcap has 64-bit times, it therefore takes the microseconds for the frame's length, and reads up to a
 * megabyte beyond the frame.
 */
final class PcapLayout {
    private static final int MAGIC = 0xa1b2c3d4;
    private static final int FILE_HEADER = 24;
    private static final int RECORD_HEADER = 16;

    /** Less than the frame's length, so that a pcap4j that takes it for the length reads nothing beyond the frame. */
    private static final int MICROSECONDS = 1;

    private PcapLayout() {}

    /** Reads one frame from a file, and returns whether it came with its true length. */
    static boolean isUnderstood() {
        try {
            Path file = Files.createTempFile("pixstack", ".pcap");
            try (PcapHandle handle =
                    Pcaps.openOffline(Files.write(file, sample()).toString())) {
                return handle.getNextRawPacketEx().length == EthernetHeader.LENGTH;
            } finally {
                Files.delete(file);
            }
        } catch (IOException | PcapNativeException | NotOpenException | TimeoutException e) {
            throw new DeviceException(
                    "the pcap driver cannot try libpcap on a temporary file; write 'driver: af-packet', or set"
                            + " java.io.tmpdir to a folder that is writable",
                    e);
        }
    }

    /** Returns a capture file of version 2.4, as in pcap-savefile(5). */
    private static byte[] sample() {
        return ByteBuffer.allocate(FILE_HEADER + RECORD_HEADER + EthernetHeader.LENGTH)
                .putInt(MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(EthernetHeader.USUAL_MTU)
                .putInt(Pcapng.LINKTYPE_ETHERNET)
                .putInt(0)
                .putInt(MICROSECONDS)
                .putInt(EthernetHeader.LENGTH)
                .putInt(EthernetHeader.LENGTH)
                .array();
    }
}
