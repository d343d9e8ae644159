package io.pixstack.linkstate;

import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Command;
import io.pixstack.linkstate.internal.OSPFProvider;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** OSPF's console commands, which start it on an interface, or flood and compute without waiting for a timer. */
final class OSPFConsole {
    private OSPFConsole() {}

    static void addTo(ControlTable controls, Area area) {
        controls.handle(Controls.ROUTE_ON, via -> {
            area.runOn(via);
            return "OSPF runs on " + via.name();
        });
        handle(controls, OSPFProvider.BROADCAST, () -> {
            area.origination.renewAll();
            return "This router's advertisements are being flooded again";
        });
        handle(controls, OSPFProvider.UPDATE, () -> {
            int count = area.spf.computeNow();
            return "OSPF has computed " + count + (count == 1 ? " route" : " routes");
        });
    }

    private static void handle(ControlTable controls, Command command, Supplier<String> action) {
        controls.handle(command.run(), line -> {
            if (!line.arguments().isEmpty()) {
                throw new BadInputException(command.name() + " takes no arguments");
            }
            line.println(action.get());
            return CompletableFuture.completedFuture(true);
        });
    }
}
