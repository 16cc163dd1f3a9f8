package io.tarn.gateway.http;

import io.tarn.console.Assets;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import io.tarn.wire.InvalidBatchException;
import java.io.IOException;
import java.util.Optional;

/** The console's page and its files. */
final class ConsolePages {
    private final Assets assets = new Assets();

    void index(Exchange exchange) throws IOException {
        serve(exchange, Assets.INDEX);
    }

    void file(Exchange exchange) throws IOException {
        serve(exchange, exchange.pathSegments().get(1));
    }

    private void serve(Exchange exchange, String name) throws IOException {
        Assets.Asset asset = assets.find(name)
                .orElseThrow(() -> new HttpError(404, "the console has no file " + InvalidBatchException.quote(name)));
        exchange.setHeader("Content-Security-Policy", Assets.POLICY);
        exchange.setHeader("Referrer-Policy", "no-referrer");
        // A browser asks each time, so it never mixes the files of two releases.
        exchange.setHeader("Cache-Control", "no-cache");
        exchange.setHeader("ETag", asset.tag());
        if (exchange.header("If-None-Match").equals(Optional.of(asset.tag()))) {
            exchange.respondEmpty(304);
        } else {
            exchange.respond(200, asset.mediaType(), asset.text());
        }
    }
}
