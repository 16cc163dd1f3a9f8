package io.tarn.local.child;

/** Starts the Trino server, by reflection because a compiler older than 25 cannot read its classes. */
public final class LocalTrino {
    private LocalTrino() {}

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Class<?> server = Class.forName("io.trino.server.Server");
        String version = server.getPackage().getImplementationVersion();
        server.getMethod("start", String.class).invoke(server.getConstructor().newInstance(), version);
    }
}
