package io.tarn.ingest;

import io.tarn.http.Caller;
import io.tarn.http.Exchange;
import io.tarn.wire.InvalidBatchException;
import java.io.IOException;

/** Handles a request that brings data, once its caller is known and there is room for its body. */
interface Upload {
    void handle(Exchange exchange, Caller caller) throws IOException, InvalidBatchException;
}
