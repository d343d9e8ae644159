package io.pixstack.node.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PrinterTest {
    @Test
    void whatNobodyReadsIsBoundedAndCounted() {
        Printer printer = new Printer(4000);
        String line = "x".repeat(1000);
        List<String> printed = new CopyOnWriteArrayList<>();
        for (int i = 0; i < 10; i++) {
            printer.println(line);
        }

        printer.start(printed::add, failure -> {});
        printer.drain(Duration.ofMinutes(1));
        printer.println("again");
        printer.drain(Duration.ofMinutes(1));

        assertThat(printed.subList(4, printed.size()))
                .containsExactly("(6 lines are left out here, because nothing was reading them)", "again");
    }
}
