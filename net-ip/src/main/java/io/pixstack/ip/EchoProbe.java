package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import java.util.concurrent.CompletableFuture;

/** Finds out whether a node answers any of a few echo requests. */
final class EchoProbe implements EchoClients.Listener {
    private static final int TRIES = 3;

    private final CompletableFuture<Boolean> result = new CompletableFuture<>();
    private final EchoClients.Client client;
    private final Timer timer;
    private int tries;

    EchoProbe(Context context, EchoClients clients, IPv4Address target) {
        timer = context.timer(this::tryAgain);
        client = clients.open(target, this, result);
        client.whenEnded(timer::cancel);
    }

    CompletableFuture<Boolean> start() {
        tryAgain();
        return result;
    }

    @Override
    public void replied(int sequence, IPEnvelope envelope, Message data) {
        result.complete(true);
    }

    @Override
    public void failed(int sequence, ICMPError error) {
        if (sequence == tries) {
            tryAgain();
        }
    }

    private void tryAgain() {
        if (tries == TRIES) {
            result.complete(false);
        } else {
            timer.start(client.timeout(0));
            client.send(++tries, 0);
        }
    }
}
