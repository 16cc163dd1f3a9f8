package io.tarn.gateway.store;

import io.tarn.wire.Labels;

/** What a function made of one series, with the labels of that series. */
record Mapped<T>(Labels labels, T result) {}
