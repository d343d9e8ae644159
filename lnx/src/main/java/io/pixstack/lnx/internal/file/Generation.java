package io.pixstack.lnx.internal.file;

/** The versions of the {@code .lnx} format, and what each implies. */
enum Generation {
    FIRST(1, 15, "lnx2", "lnx3"),
    SECOND(2, 64, "lnx2", "lnx3"),
    THIRD(3, 16, "lnx3", "lnx3"),
    FOURTH(4, 32, "lnx4", "lnx4");

    final int number;
    final int ttl;
    final String ripDialect;
    final String console;

    Generation(int number, int ttl, String ripDialect, String console) {
        this.number = number;
        this.ttl = ttl;
        this.ripDialect = ripDialect;
        this.console = console;
    }
}
