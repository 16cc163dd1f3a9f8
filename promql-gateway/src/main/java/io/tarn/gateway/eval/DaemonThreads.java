package io.tarn.gateway.eval;

import java.util.concurrent.ThreadFactory;

/** Makes threads that do not keep the process alive, since one may hang in a call to a service. */
public record DaemonThreads(String name) implements ThreadFactory {
    @Override
    public Thread newThread(Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}
