package io.pixstack.tncserver;

import io.pixstack.api.Context;
import io.pixstack.api.util.Text;

/** Counts refused requests and tells the operator, since AGW has no way to tell a client why. */
final class Refusals {
    private final Context context;
    private final Clients clients;

    Refusals(Context context, Clients clients) {
        this.context = context;
        this.clients = clients;
    }

    void count(Refusal.Reason reason) {
        context.dropReason(Text.word(reason)).count();
    }

    void report(String client, char kind, Refusal refusal) {
        count(refusal.reason());
        clients.note("refused '{}' from the client at {}: {}", kind, client, String.valueOf(refusal.getMessage()));
    }
}
