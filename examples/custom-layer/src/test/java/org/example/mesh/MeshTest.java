package org.example.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import io.pixstack.sim.kit.StackContract;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class MeshTest extends StackContract {
    @Override
    protected Consumer<Message> assemble(NetworkStack stack, int side, Consumer<Message> received) {
        NodeNumber home = new NodeNumber(1 + side);
        Context context = stack.context().forInterface("radio");
        Protocol<NoAddress> wire = wire(context);
        Mesh mesh = new Mesh(context.forLayer("mesh"), wire, Options.NONE.with(MeshProvider.NUMBER, home));
        stack.addInterface("radio", null, List.of(wire, mesh));
        mesh.xOpenEnable(0, (from, message) -> received.accept(message));
        return mesh.xOpen(new Participants<>(home, new NodeNumber(2 - side), 0))::xPush;
    }

    @Test
    void crossesAFieldWhileItsRelaysRun() {
        try (Lab lab = Lab.load(Path.of("mesh.yaml"))) {
            LabResults results = lab.run();
            assertTrue(results.passed());
            assertEquals(List.of("n0", "n1", "n2", "n3"), results.flows().get(0).path());
            lab.stop("n2");
            assertFalse(lab.reaches("n0", "n3"));
        }
    }
}
