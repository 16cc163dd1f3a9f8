package io.tarn.agent.settings;

import com.google.re2j.Pattern;
import io.tarn.config.Section;
import io.tarn.wire.Labels;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * A table {@code [[scrape]]}.
 *
 * @param labels with {@code job} and {@code instance}
 */
public record ScrapeSettings(
        URI url,
        Labels labels,
        Duration interval,
        Duration timeout,
        Optional<Path> tokenFile,
        Optional<Path> caFile,
        boolean honorLabels,
        int maxSamples,
        List<Rule> rules) {

    /** Keeps, or drops, the series in which the whole of a label matches. */
    public record Rule(String label, Pattern pattern, boolean keeps) {
        static Rule read(Section section) {
            Optional<Pattern> keep = Values.regex(section, "keep");
            Optional<Pattern> drop = Values.regex(section, "drop");
            if (keep.isPresent() == drop.isPresent()) {
                throw section.error("keep", "or drop must be given, and not both");
            }
            return new Rule(
                    section.string("label").orElse(Labels.METRIC_NAME),
                    keep.or(() -> drop).orElseThrow(),
                    keep.isPresent());
        }

        public boolean passes(String name, Labels labels) {
            return pattern.matches(label.equals(Labels.METRIC_NAME) ? name : labels.get(label)) == keeps;
        }
    }

    static ScrapeSettings read(Section section, Duration usualInterval) {
        URI given = section.pageUrl("url").orElseThrow(() -> section.error("url", "is missing"));
        URI url = given.getRawPath().isEmpty() && given.getRawQuery() == null ? given.resolve("/metrics") : given;
        int port = url.getPort() >= 0 ? url.getPort() : url.getScheme().equals("https") ? 443 : 80;
        Duration interval = Values.interval(section, usualInterval);
        Duration usualTimeout = Collections.min(List.of(interval, Duration.ofSeconds(10)));
        return new ScrapeSettings(
                url,
                Labels.of("instance", url.getHost() + ":" + port, "job", Values.requiredName(section, "job"))
                        .withAll(Values.labels(section, "labels")),
                interval,
                section.duration("timeout", usualTimeout, Duration.ofMillis(1), interval),
                section.path("token_file"),
                section.path("ca_file"),
                section.bool("honor_labels", false),
                section.integer("max_samples", 10_000, 1, 1_000_000),
                section.sections("rule").stream().map(Rule::read).toList());
    }
}
