package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.ingest.remotewrite.Proto;
import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import io.tarn.wire.Temporality;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Numbered requests of one protocol, sent in order. What the store must hold follows from how many were acknowledged. */
abstract class Feed {
    static final int LINES_PER_ALERT = 50;

    /** Its metric's name, and the host of its lines. */
    final String name;

    final AtomicInteger acknowledged = new AtomicInteger();
    /** Series, or streams of lines. */
    final int width;

    private final int timesPerRequest;
    private final long origin;
    private final long spacing;

    private Feed(String name, long origin, long spacing, int timesPerRequest, int width) {
        this.name = name;
        this.origin = origin;
        this.spacing = spacing;
        this.timesPerRequest = timesPerRequest;
        this.width = width;
    }

    abstract Answer send(Tenant tenant, int number) throws IOException, InterruptedException;

    /** Of the last records of that many requests. */
    long timeAfter(int requests) {
        return origin + (long) requests * timesPerRequest * spacing;
    }

    /** The records in {@code (from, to]}, once all up to {@code to} are acknowledged. */
    long recordsBetween(long from, long to) {
        return width * (Math.max(0, to - origin) / spacing - Math.max(0, from - origin) / spacing);
    }

    /** A counter that resets now and then, in whole numbers so that sums are exact. */
    List<Sample> samples(int number, int series) {
        return LongStream.rangeClosed((long) number * timesPerRequest + 1, (number + 1L) * timesPerRequest)
                .mapToObj(step -> Sample.of(origin + step * spacing, (double) (step * (series + 1) % 5000)))
                .toList();
    }

    /** History, so each batch makes sealed buckets dirty. It also has a line, an exemplar, and at times an alert. */
    static final class Batches extends Feed {
        Batches(long origin) {
            super("batched", origin, 3000, 5, 20);
        }

        Batch batch(int number) {
            long time = timeAfter(number + 1);
            return new Batch(
                    new BatchKey("agent-" + number % 4, "boot", number, number),
                    Labels.of("host", name),
                    IntStream.range(0, width)
                            .mapToObj(id -> new Series(
                                    name,
                                    Labels.of("id", "" + id),
                                    MetricKind.COUNTER,
                                    "",
                                    "",
                                    Temporality.CUMULATIVE,
                                    0,
                                    samples(number, id),
                                    List.of(),
                                    id == 0 ? List.of(new Exemplar(time, number, Labels.EMPTY)) : List.of()))
                            .toList(),
                    List.of(new LogRecord(time * 1_000_000, Severity.INFO, "", "" + number, Labels.EMPTY)),
                    number % LINES_PER_ALERT == 0
                            ? List.of(new Alert(time * 1_000_000, "" + number, Alert.State.FIRING, Labels.EMPTY))
                            : List.of());
        }

        @Override
        Answer send(Tenant tenant, int number) throws IOException, InterruptedException {
            return tenant.send(batch(number));
        }
    }

    /** Close to the present, and so in the live tail. */
    static final class Writes extends Feed {
        Writes(long origin, long spacing) {
            super("written", origin, spacing, 1, 10);
        }

        @Override
        Answer send(Tenant tenant, int number) throws IOException, InterruptedException {
            Proto request = new Proto();
            for (int id = 0; id < width; id++) {
                request.message(1, Proto.series(Labels.of("__name__", name, "id", "" + id), samples(number, id)));
            }
            return tenant.write(request.toBody());
        }
    }

    static final class Pushes extends Feed {
        Pushes(long origin, long spacing) {
            super("pushed", origin, spacing, 1, 1);
        }

        @Override
        Answer send(Tenant tenant, int number) throws IOException, InterruptedException {
            return tenant.push("{\"streams\":[{\"stream\":{\"host\":\"%s\"},\"values\":[[\"%d000000\",\"%d\"]]}]}"
                    .formatted(name, timeAfter(number + 1), number)
                    .getBytes(UTF_8));
        }
    }
}
