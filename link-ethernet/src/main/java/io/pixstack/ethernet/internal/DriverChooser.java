package io.pixstack.ethernet.internal;

import io.pixstack.api.Context;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.ethernet.EthernetDriver;
import io.pixstack.ethernet.MACAddress;
import java.util.Optional;
import java.util.concurrent.Executor;

/** Chooses a driver, and opens a device with it. */
public final class DriverChooser {
    private DriverChooser() {}

    /** Opens a real device, or throws {@link DeviceException}. */
    public static Device open(
            Context context,
            Executor stackThread,
            DeviceListener listener,
            String name,
            MACAddress own,
            boolean ownIsGiven,
            Optional<EthernetDriver> wanted) {
        boolean linux = System.getProperty("os.name").equals("Linux");
        EthernetDriver driver = wanted.orElse(linux ? EthernetDriver.AF_PACKET : EthernetDriver.PCAP);
        if (driver == EthernetDriver.AF_PACKET && !linux) {
            throw new DeviceException("the af-packet driver needs Linux; write 'driver: pcap'");
        }
        try {
            Adapters adapters = linux ? new LinuxAdapters() : new PcapAdapters();
            MACAddress address = ownIsGiven
                    ? own
                    : adapters.find(name).map(Adapter::onlyAddress).orElse(own);
            DriverSetup setup =
                    new DriverSetup(context, stackThread, listener, name, address, new DriverCounters(context));
            Attachment.Opener opener;
            try {
                opener = driver == EthernetDriver.PCAP ? PcapAttachment.opener(setup) : PacketAttachment.opener(setup);
            } catch (DeviceException e) {
                adapters.close();
                throw e;
            }
            return EthernetDevice.open(setup, adapters, opener);
        } catch (LinkageError e) {
            throw new DeviceException(
                    "JNA cannot load its native library; give it a folder that is writable and allows programs, with"
                            + " JAVA_OPTS=-Djna.tmpdir=FOLDER",
                    e);
        }
    }
}
