package io.tarn.bench.data;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** One scrape target. Now and then it reboots, and its counters begin again. */
final class Host {
    private static final List<String> JOBS = List.of("api", "batch", "cache", "db", "web");
    private static final int SCRAPES_PER_REBOOT = 30_000;
    private static final int SCRAPES_PER_LATE_ONE = 10;
    private static final double STALE = Double.longBitsToDouble(0x7ff0000000000002L);

    private final List<Template> templates;
    private final SplittableRandom random;
    private final byte[][] labels;
    private final double[] typical;
    private final double[] states;
    private final long phaseMillis;
    private double busy = 1;

    Host(int number, List<Template> templates, long intervalMillis) {
        this.templates = templates;
        random = new SplittableRandom(number);
        // Never on a whole second: Prometheus 2 counts a sample on a window's left edge, and Prometheus 3 does not.
        phaseMillis = (random.nextInt(15) * 1000 + random.nextInt(100, 900)) % intervalMillis;
        String instance = "10.%d.%d.%d:9100".formatted(number >> 16, number >> 8 & 255, number & 255);
        labels = templates.stream()
                .map(template -> RequestWriter.encode(Template.with(
                        Template.with(template.labels(), "instance", instance), "job", JOBS.get(number % JOBS.size()))))
                .toArray(byte[][]::new);
        typical = templates.stream()
                .mapToDouble(template -> template.shape().typical(template))
                .toArray();
        states = new double[templates.size()];
        int uptimeScrapes = random.nextInt(1000, 200_000);
        Arrays.setAll(
                states, i -> Math.rint(typical[i] * (templates.get(i).shape().counts() ? uptimeScrapes : 1)));
    }

    /** Some scrapes in a row, series by series. The last ones of a host are followed by stale markers. */
    void scrape(long fromMillis, long intervalMillis, int scrapes, boolean lastEver, RequestWriter out)
            throws IOException {
        long[] times = new long[scrapes];
        double[] loads = new double[scrapes];
        boolean[] reboots = new boolean[scrapes];
        for (int i = 0; i < scrapes; i++) {
            times[i] = fromMillis
                    + i * intervalMillis
                    + phaseMillis
                    + (random.nextInt(SCRAPES_PER_LATE_ONE) == 0 ? random.nextInt(3, 40) : 0);
            busy += (1 - busy) / 50 + random.nextDouble(-0.05, 0.05);
            loads[i] = Math.max(0.1, busy);
            reboots[i] = random.nextInt(SCRAPES_PER_REBOOT) == 0;
        }
        double[] values = new double[scrapes];
        for (int series = 0; series < states.length; series++) {
            Shape shape = templates.get(series).shape();
            for (int i = 0; i < scrapes; i++) {
                states[series] = shape.next(
                        reboots[i] && shape.counts() ? 0 : states[series], typical[series], loads[i], random);
                values[i] = lastEver && i == scrapes - 1 ? STALE : shape.value(states[series], times[i], random);
            }
            out.add(labels[series], times, values);
        }
    }
}
