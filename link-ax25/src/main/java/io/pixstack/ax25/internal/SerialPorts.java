package io.pixstack.ax25.internal;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Opens serial ports, or says why not. It blocks. */
final class SerialPorts {
    /** How long a read waits, and so how soon a reader notices that it should stop. The least that POSIX allows. */
    private static final int READ_TIMEOUT_MILLIS = 100;

    private static final boolean WINDOWS = File.separatorChar == '\\';

    /** A port cannot be opened. The message follows the port's name, and gives the cure. */
    static final class Unavailable extends Exception {
        private static final long serialVersionUID = 1;

        /** Whether there is no such port, as opposed to one that cannot be used. */
        final boolean absent;

        Unavailable(boolean absent, String problem) {
            super(problem);
            this.absent = absent;
        }
    }

    private SerialPorts() {}

    static SerialPort open(SerialSettings settings) throws Unavailable {
        String path = WINDOWS ? settings.name() : usablePath(settings.name());
        SerialPort port;
        loadLibrary();
        try {
            port = named(path);
        } catch (SerialPortInvalidPortException e) {
            throw absent();
        }
        port.setComPortParameters(settings.speed(), 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setFlowControl(
                settings.rtsCts()
                        ? SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED
                        : SerialPort.FLOW_CONTROL_DISABLED);
        // Closing discards unsent bytes, so a write must not return before they have left.
        port.setComPortTimeouts(
                SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, READ_TIMEOUT_MILLIS, 0);
        if (!port.openPort(0)) {
            throw new Unavailable(false, refusal(port.getLastErrorCode(), settings));
        }
        // A pseudo-terminal holds whatever was heard while nobody had it open.
        port.flushIOBuffers();
        return port;
    }

    /**
     * jSerialComm's own way to name a port first lists all of them, and opens those on the motherboard. That raises their
     * RTS and DTR, and so keys any radio whose PTT hangs there. It has no public way round.
     */
    private static SerialPort named(String path) {
        try {
            Constructor<SerialPort> constructor = SerialPort.class.getDeclaredConstructor();
            Field device = SerialPort.class.getDeclaredField("comPort");
            constructor.setAccessible(true);
            device.setAccessible(true);
            SerialPort port = constructor.newInstance();
            device.set(port, WINDOWS ? "\\\\.\\" + path.substring(path.lastIndexOf('\\') + 1) : path);
            return port;
        } catch (ReflectiveOperationException | InaccessibleObjectException anotherVersionOrAModule) {
            return SerialPort.getCommPort(path);
        }
    }

    private static void loadLibrary() throws Unavailable {
        try {
            SerialLibrary.load();
            var unused = SerialPort.getVersion();
        } catch (IOException | LinkageError e) {
            throw new Unavailable(
                    false,
                    "cannot be opened, because the serial library does not load; set java.io.tmpdir to a writable"
                            + " folder from which programs may run, and start again");
        }
    }

    /**
     * Follows links afresh, since they move when a TNC restarts. Given a path that does not exist, jSerialComm would
     * open whatever in /dev has the same last name.
     */
    private static String usablePath(String name) throws Unavailable {
        try {
            Path path = Path.of(name).toRealPath();
            if (Files.isRegularFile(path) || Files.isDirectory(path)) {
                throw notAPort();
            }
            if (!Files.isReadable(path) || !Files.isWritable(path)) {
                throw denied();
            }
            return path.toString();
        } catch (AccessDeniedException e) {
            throw denied();
        } catch (IOException | InvalidPathException e) {
            throw absent();
        }
    }

    private static String refusal(int error, SerialSettings settings) {
        return "cannot be opened (system error " + error
                + "); stop any other program that is using it, give interfaces that share it the same name, and check that"
                + " it is a serial port that can run at " + settings.speed() + " bit/s";
    }

    private static Unavailable absent() {
        return new Unavailable(true, "does not exist; plug it in or start it, or correct 'serial'");
    }

    private static Unavailable notAPort() {
        return new Unavailable(false, "is not a serial port; correct 'serial' to a device such as /dev/ttyUSB0");
    }

    private static Unavailable denied() {
        return new Unavailable(
                false,
                "cannot be opened (permission denied); add this user to the dialout group"
                        + " (sudo usermod -aG dialout $USER) and log in again");
    }
}
