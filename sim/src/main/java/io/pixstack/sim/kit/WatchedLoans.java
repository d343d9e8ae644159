package io.pixstack.sim.kit;

import io.pixstack.api.Message;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Lends messages, and finds out later whether a layer still holds one, even if it has never used it again. */
final class WatchedLoans implements BiConsumer<Message, Consumer<Message>> {
    private final List<WeakReference<Object>> lent = new ArrayList<>();

    @Override
    public void accept(Message message, Consumer<Message> borrower) {
        byte[] bytes = message.toBytes();
        // A view does not refer to its message, only to the bytes.
        lent.add(new WeakReference<>(bytes));
        Loan.lend(message, bytes, loan -> {
            lent.add(new WeakReference<>(loan));
            borrower.accept(loan);
        });
    }

    /** The caller must keep the stacks reachable. Returns false if the JVM ignores System.gc(). */
    boolean anyIsHeld() {
        WeakReference<Object> garbage = new WeakReference<>(new Object());
        System.gc();
        return garbage.refersTo(null) && lent.stream().anyMatch(each -> !each.refersTo(null));
    }
}
