package io.tarn.bench.data;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/** Made-up logs of a fleet, in the order of time: access logs, logfmt and JSON, with the ids and timings that make real ones hard to compress. */
public final class LogLines {
    /** It is in one line of every {@link #RARITY}. */
    public static final String RARE_TEXT = "checksum mismatch";

    private static final int RARITY = 500_000;

    private static final int HOSTS = 100;
    private static final int CLIENTS = 20_000;
    private static final List<String> JOBS = List.of("nginx", "api", "worker");
    private static final List<String> RESOURCES =
            List.of("orders", "users", "carts", "products", "invoices", "sessions", "reviews", "search");
    private static final List<String> AGENTS = List.of(
            "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/131.0.0.0 Safari/537.36",
            "Mozilla/5.0 (iPhone; CPU iPhone OS 18_1 like Mac OS X) Version/18.1 Mobile/15E148 Safari/604.1",
            "okhttp/4.12.0",
            "curl/8.5.0");
    private static final DateTimeFormatter ACCESS_TIME = DateTimeFormatter.ofPattern(
                    "dd/MMM/uuuu:HH:mm:ss Z", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(9).toFormatter(Locale.ROOT);

    /** The labels of a line. */
    public record Stream(String host, String job, String level) {}

    /** One line. */
    public record Line(long nanos, Stream stream, String message) {
        /** As it would stand in a file, with all that Tarn keeps of it. */
        public String text() {
            return TIME.format(Instant.ofEpochSecond(0, nanos)) + " " + stream.host + " " + stream.job + " "
                    + stream.level + " " + message + "\n";
        }
    }

    private final SplittableRandom random = new SplittableRandom(1);
    private final long startNanos;
    private final long spacingNanos;
    private long count;

    public LogLines(long startMillis, long endMillis, long lines) {
        startNanos = TimeUnit.MILLISECONDS.toNanos(startMillis);
        spacingNanos = TimeUnit.MILLISECONDS.toNanos(endMillis - startMillis) / lines;
    }

    public static String host(int number) {
        return "web-" + number;
    }

    public Line next() {
        long nanos = startNanos + count * spacingNanos + random.nextLong(spacingNanos);
        String job = JOBS.get(random.nextInt(JOBS.size()));
        int chance = random.nextInt(100);
        String level = chance == 0 ? "error" : chance < 5 ? "warn" : "info";
        int status = chance == 0 ? 503 : chance < 5 ? 404 : 200;
        String message =
                switch (job) {
                    case "nginx" -> access(nanos, status);
                    case "api" ->
                        "level=" + level + " msg=\"request done\" method=" + method() + " path=" + path() + " status="
                                + status + " duration=" + skewed(90_000) / 100.0 + "ms request_id=" + id();
                    default ->
                        "{\"level\":\"" + level + "\",\"msg\":\"job " + (status == 200 ? "finished" : "will be retried")
                                + "\",\"queue\":\"" + pick(RESOURCES) + "\",\"user\":" + skewed(CLIENTS)
                                + ",\"millis\":" + skewed(5000) + ",\"trace_id\":\"" + id() + "\"}";
                };
        return new Line(
                nanos,
                new Stream(host(random.nextInt(HOSTS)), job, level),
                count++ % RARITY == RARITY / 3 ? RARE_TEXT + " in block " + id() : message);
    }

    private String access(long nanos, int status) {
        int client = skewed(CLIENTS);
        int address = client * 0x9E3779B1;
        return "10." + (address >>> 24) + "." + ((address >>> 16) & 255) + "." + ((address >>> 8) & 255) + " - - ["
                + ACCESS_TIME.format(Instant.ofEpochSecond(0, nanos)) + "] \"" + method() + " " + path()
                + " HTTP/1.1\" " + status + " " + skewed(60_000) + " \"-\" \"" + AGENTS.get(client % AGENTS.size())
                + "\"";
    }

    private String method() {
        return random.nextInt(5) == 0 ? "POST" : "GET";
    }

    private String path() {
        return "/api/v2/" + pick(RESOURCES) + (random.nextBoolean() ? "/" + skewed(1_000_000) : "");
    }

    private String id() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }

    private String pick(List<String> choices) {
        return choices.get(skewed(choices.size()));
    }

    /** Below the bound, and mostly far below. */
    private int skewed(int bound) {
        double share = random.nextDouble();
        return (int) (share * share * share * bound);
    }
}
