package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.file.OutputFile;
import io.pixstack.node.file.YAML;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack init}. The layers judge each answer: the file so far is checked as {@code check} would. */
@Command(
        name = "init",
        description = {
            "Write the node file of a station on a radio mesh.",
            "It asks for what the flags do not say. With --callsign and --tnc, and no terminal, it asks nothing."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class InitCommand implements Callable<Integer> {
    @ParentCommand
    Main main;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "The file to write; by default CALLSIGN.yaml.")
    @Nullable
    Path file;

    @Option(names = "--callsign", paramLabel = "CALL", description = "The station's callsign, such as N0CALL-1.")
    @Nullable
    String callsign;

    @Option(
            names = "--tnc",
            paramLabel = "TNC",
            description = "A serial port, or the HOST:PORT of a modem such as Dire Wolf.")
    @Nullable
    String tnc;

    @Option(names = "--air-rate", paramLabel = "RATE", description = "Bits a second on the air; by default 1200.")
    @Nullable
    String airRate;

    @Option(names = "--speed", paramLabel = "RATE", description = "Bits a second on a serial line; by default 9600.")
    @Nullable
    String speed;

    @Option(names = "--beacon", paramLabel = "TEXT", description = "The line of text in the station's beacon.")
    @Nullable
    String beaconText;

    @Option(names = "--no-beacon", description = "Send no beacon.")
    boolean noBeacon;

    @Option(names = "--force", description = "Replace the file if it exists.")
    boolean force;

    private final StationFile station = new StationFile();

    @Override
    public Integer call() {
        takeFlags();
        Questions questions = new Questions(main);
        if (callsign == null) {
            questions.ask("Callsign, such as N0CALL-1", "", "--callsign", checked(this::setCallsign));
        }
        Path written = file != null ? file : Path.of(station.name() + ".yaml");
        boolean mayReplace = force
                || (main.isTyped()
                        && Files.isRegularFile(written)
                        && questions.confirm(Text.escape(written + " exists. Replace it?"), false, "--force"));
        requireFree(written, mayReplace);
        OutputFile output = OutputFile.check(written, "init", "command", List.of());
        if (main.isTyped() || callsign == null || tnc == null) {
            askTheRest(questions);
        }
        if (speed != null && !station.serial) {
            throw new BadInputException("--speed is for a TNC on a serial port; did you mean --air-rate?");
        }
        String text = station.text();
        Node.Checked checked = Node.check(NodeSpec.read(written, text, main.plugins()), main.plugins());
        // The questions may have taken a while.
        requireFree(written, mayReplace);
        if (!main.write(output, "node file", out -> out.write(text.getBytes(UTF_8)))) {
            return Main.FAILURE;
        }
        checked.warnings().forEach(warning -> main.complain("warning: " + warning));
        sayWhatComesNext(written);
        return Main.SUCCESS;
    }

    private void takeFlags() {
        if (noBeacon && beaconText != null) {
            throw new BadInputException("give either --beacon or --no-beacon");
        }
        station.beacon = !noBeacon;
        take("--callsign", callsign, this::setCallsign);
        take("--tnc", tnc, this::setTNC);
        take("--air-rate", airRate, rate -> station.airRate = rate);
        take("--speed", speed, rate -> station.speed = rate);
        take("--beacon", beaconText, text -> station.beaconText = text);
    }

    private void take(String flag, @Nullable String value, Consumer<String> setter) {
        try {
            if (value != null) {
                checked(setter).accept(value.strip());
            }
        } catch (BadInputException e) {
            throw new BadInputException(flag + ": " + e.getMessage());
        }
    }

    private void askTheRest(Questions questions) {
        if (tnc == null) {
            askForTNC(questions);
        }
        if (airRate == null) {
            questions.ask(
                    "Bits a second on the air", station.airRate, "--air-rate", checked(rate -> station.airRate = rate));
        }
        if (!noBeacon && beaconText == null) {
            station.beacon = questions.confirm(
                    "Send a beacon, which identifies the station and lets others list it?", true, "--no-beacon");
            if (station.beacon) {
                questions.ask("The beacon's text, if any", "", "--beacon", checked(text -> station.beaconText = text));
            }
        }
        if (speed == null && station.serial) {
            questions.ask(
                    "Bits a second on the serial line",
                    station.speed,
                    "--speed",
                    checked(rate -> station.speed = rate));
        }
    }

    private void askForTNC(Questions questions) {
        List<Path> ports = SerialPortNames.in(Path.of("/dev"));
        List<String> numbers = IntStream.rangeClosed(1, ports.size())
                .mapToObj(Integer::toString)
                .toList();
        if (!ports.isEmpty()) {
            main.complain("This machine has these serial ports, which you can choose by number:");
            for (int i = 0; i < ports.size(); i++) {
                main.complain(
                        "  " + numbers.get(i) + "  " + Text.escape(ports.get(i).toString()));
            }
        }
        questions.ask(
                "TNC: a serial port, or Dire Wolf's HOST:PORT",
                StationFile.DIRE_WOLF,
                "--tnc",
                checked(answer -> setTNC(
                        numbers.contains(answer)
                                ? ports.get(numbers.indexOf(answer)).toString()
                                : answer)));
    }

    private Consumer<String> checked(Consumer<String> setter) {
        return answer -> {
            setter.accept(answer);
            var unused = Node.check(draft(), main.plugins());
        };
    }

    /** Mistakes in it name no line, since the user has not seen the file. */
    private NodeSpec draft() {
        return NodeSpec.parse(YAML.parse(station.text(), ""), "station", main.plugins());
    }

    /** Takes the callsign as the layer writes it, so that n0call-0 and N0CALL are one station with one name. */
    private void setCallsign(String written) {
        station.callsign = main.plugins().layer("ax25").options().stream()
                .filter(option -> option.name().equals("callsign"))
                .map(option -> option.type().parse(written).toString())
                .findFirst()
                .orElseThrow();
    }

    private void setTNC(String written) {
        station.serial = written.startsWith("/") || written.matches("(?i)(\\\\\\\\\\.\\\\)?COM[0-9]+");
        if (!station.serial && !written.contains(":")) {
            throw new BadInputException(Text.quote(written) + " is not a TNC; write a serial port, such as /dev/ttyUSB0"
                    + " or COM3, or a host and a port, such as " + StationFile.DIRE_WOLF);
        }
        station.tnc = written;
    }

    private static void requireFree(Path written, boolean mayReplace) {
        if (!mayReplace && Files.isRegularFile(written)) {
            throw new BadInputException(
                    written + " exists, and is left as it is; name another file, or add --force to replace it");
        }
    }

    private void sayWhatComesNext(Path written) {
        if (station.tnc.startsWith("/") && !new File(station.tnc).exists()) {
            main.complain("warning: " + Text.quote(station.tnc) + " is not there now; the station will wait for it");
        }
        main.out().println("Wrote " + Text.escape(written.toString()) + ". Start the station with");
        main.out().println("");
        main.out().println("  pixstack run " + Text.escape(forShell(written.toString())) + " --web 8080");
        main.out().println("");
        main.out().println("and open http://127.0.0.1:8080/ in a browser.");
    }

    private static String forShell(String name) {
        String operand = name.startsWith("-") ? "./" + name : name;
        return operand.matches("[\\p{L}\\p{N}_./:+-]+") ? operand : "'" + operand.replace("'", "'\\''") + "'";
    }
}
