package io.tarn.importer.send;

import io.tarn.formats.exposition.Family;
import io.tarn.importer.read.Findings;
import io.tarn.importer.read.Point;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchContent;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers samples by series. A batch's key is the hash of its content, so a key never meets other content. */
public final class SampleBatcher {
    private static final int MAX_SAMPLES = 50_000;

    /** Counted so that the frame is within the default limit even if it does not compress. */
    private static final long MAX_BYTES = 6 << 20;

    /** Half of what the default limits allow for labels written out for each series and day. */
    private static final long MAX_ROW_BYTES = 128 << 20;

    private static final int BYTES_PER_SAMPLE = 24;
    private static final int BYTES_PER_SERIES = 256;
    private static final int BYTES_PER_LABEL = 48;
    private static final int BYTES_PER_CHARACTER = 3;
    private static final long MILLIS_PER_DAY = Duration.ofDays(1).toMillis();

    private record Identity(String name, Labels labels, Family family) {}

    private static final class Gathered {
        final List<Sample> samples = new ArrayList<>();
        final List<Exemplar> exemplars = new ArrayList<>();
        final Map<Long, Sample> byTime = new HashMap<>();
        long lastDay = Long.MIN_VALUE;
    }

    private final String agentId;
    private final Findings findings;
    private final Uploads uploads;
    private final Map<Identity, Gathered> open = new LinkedHashMap<>();
    private int samples;
    private long bytes;
    private long rowBytes;

    public SampleBatcher(String agentId, Findings findings, Uploads uploads) {
        this.agentId = agentId;
        this.findings = findings;
        this.uploads = uploads;
    }

    public void add(Point point) throws IOException {
        Gathered series = open.computeIfAbsent(new Identity(point.name(), point.labels(), point.family()), this::begin);
        Sample sample = point.sample();
        Sample earlier = series.byTime.putIfAbsent(sample.timeMillis(), sample);
        if (earlier != null && !earlier.equals(sample)) {
            findings.remark(
                    point.line(), "an earlier line has another value for this series and time; the greater counts");
        }
        series.samples.add(sample);
        bytes += BYTES_PER_SAMPLE;
        countDay(point, series, sample.timeMillis());
        point.exemplar().ifPresent(exemplar -> {
            series.exemplars.add(exemplar);
            bytes += 2L * BYTES_PER_SAMPLE + bytesOf(exemplar.labels());
            countDay(point, series, exemplar.timeMillis());
        });
        if (++samples >= MAX_SAMPLES || bytes >= MAX_BYTES || rowBytes >= MAX_ROW_BYTES) {
            flush();
        }
    }

    public void flush() throws IOException {
        if (open.isEmpty()) {
            return;
        }
        List<Series> series = new ArrayList<>();
        open.forEach((identity, gathered) -> series.add(new Series(
                identity.name(),
                identity.labels(),
                identity.family().kind(),
                identity.family().unit(),
                identity.family().help(),
                Temporality.CUMULATIVE,
                0,
                gathered.samples,
                List.of(),
                gathered.exemplars)));
        open.clear();
        samples = 0;
        bytes = 0;
        rowBytes = 0;
        uploads.send(batch("import:" + BatchContent.hash(batch("", series)).toHex(), series));
    }

    private Batch batch(String bootId, List<Series> series) {
        return new Batch(new BatchKey(agentId, bootId, 0, 0), Labels.EMPTY, series, List.of(), List.of());
    }

    private Gathered begin(Identity identity) {
        long characters = (long) identity.name().length()
                + identity.family().unit().length()
                + identity.family().help().length();
        bytes += BYTES_PER_SERIES + BYTES_PER_CHARACTER * characters + bytesOf(identity.labels());
        return new Gathered();
    }

    /** Changes of day are counted, which are at least as many as the days. */
    private void countDay(Point point, Gathered series, long millis) {
        long day = Math.floorDiv(millis, MILLIS_PER_DAY);
        if (day != series.lastDay) {
            series.lastDay = day;
            rowBytes +=
                    BYTES_PER_SERIES + point.name().length() + point.labels().characters();
        }
    }

    private static long bytesOf(Labels labels) {
        return BYTES_PER_CHARACTER * labels.characters() + (long) BYTES_PER_LABEL * labels.size();
    }
}
