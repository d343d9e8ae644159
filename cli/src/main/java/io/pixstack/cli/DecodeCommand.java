package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.UserFiles;
import io.pixstack.node.observe.Dissector;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack decode}. */
@Command(name = "decode", description = "Print a capture, one packet a line.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class DecodeCommand implements Callable<Integer> {
    @ParentCommand
    Main main;

    @Parameters(paramLabel = "FILE", description = "A pcap or pcapng file, which may be gzipped; - is standard input.")
    Path file;

    private long count;
    private @Nullable Duration start;

    @Override
    public Integer call() {
        boolean standardInput = file.toString().equals("-");
        String name = standardInput ? "standard input" : file.toString();
        Dissector dissector = Dissector.load();
        try (InputStream in = standardInput ? main.in() : UserFiles.open(file)) {
            // A capture that is still being written is printed as it comes.
            Capture.read(in, main.out()::flush, packet -> print(packet, dissector));
        } catch (BadInputException e) {
            throw e.at(new Location(name, 0));
        } catch (IOException e) {
            throw UserFiles.unreadable(Path.of(name), e);
        }
        if (count == 0) {
            main.complain(Text.escape(name) + ": the capture holds no packets");
        }
        return Main.SUCCESS;
    }

    private void print(Capture.Packet packet, Dissector dissector) {
        String cut = packet.bytes().length < packet.length()
                ? " [" + packet.bytes().length + " of " + packet.length() + " bytes captured]"
                : "";
        String source = packet.interfaceName().isEmpty() ? "" : Text.escape(packet.interfaceName()) + "  ";
        main.out()
                .println(pad(Long.toString(++count), 5) + " " + pad(elapsed(packet.time()), 12) + "  " + source
                        + dissector.describe(packet.linkType(), packet.remark(), packet.bytes()) + cut);
    }

    /** Returns the seconds since the first packet. */
    private String elapsed(@Nullable Duration time) {
        if (time == null) {
            return "-";
        }
        if (start == null) {
            start = time;
        }
        Duration elapsed = time.minus(start);
        return BigDecimal.valueOf(elapsed.getSeconds())
                .add(BigDecimal.valueOf(elapsed.getNano() / 1000, 6))
                .toPlainString();
    }

    private static String pad(String text, int width) {
        return " ".repeat(Math.max(0, width - text.length())) + text;
    }
}
