package io.pixstack.api;

/** A named count, which {@code stats} shows. */
public final class Counter {
    private final Scope scope;
    private final String name;
    private final boolean drop;
    private long value;

    Counter(Scope scope, String name, boolean drop) {
        this.scope = scope;
        this.name = name;
        this.drop = drop;
    }

    public void increment() {
        value++;
    }

    public void add(long amount) {
        value += amount;
    }

    public long value() {
        return value;
    }

    public Scope scope() {
        return scope;
    }

    public String name() {
        return name;
    }

    /** Returns whether it counts dropped packets. */
    public boolean isDrop() {
        return drop;
    }
}
