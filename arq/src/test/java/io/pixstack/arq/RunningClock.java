package io.pixstack.arq;

import io.pixstack.api.Environment;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;

/** Virtual time stands still during an event. This makes it like a real clock, of which no two readings agree. */
final class RunningClock implements InvocationHandler {
    private final Environment simulated;
    private long readings;

    private RunningClock(Environment simulated) {
        this.simulated = simulated;
    }

    static Environment in(Environment simulated) {
        return (Environment) Proxy.newProxyInstance(
                Environment.class.getClassLoader(), new Class<?>[] {Environment.class}, new RunningClock(simulated));
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getName().equals("nanoTime")) {
            return simulated.nanoTime() + readings++;
        }
        try {
            return method.invoke(simulated, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
