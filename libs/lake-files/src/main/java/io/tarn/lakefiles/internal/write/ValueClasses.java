package io.tarn.lakefiles.internal.write;

/** Converts the caller's own classes for text and time, which must have {@code equals} and {@code hashCode}. */
public interface ValueClasses {
    byte[] utf8(Object text);

    long micros(Object time);
}
