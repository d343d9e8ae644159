package io.pixstack.driver;

/** Threads that do not keep the process alive. */
public final class Daemons {
    private Daemons() {}

    public static void start(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
    }
}
