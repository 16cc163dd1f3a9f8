package io.tarn.agent.metrics;

import io.tarn.agent.settings.ScrapeSettings;
import io.tarn.formats.exposition.Reading;
import io.tarn.wire.BatchRules;
import io.tarn.wire.Exemplar;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import io.tarn.wire.Utf8;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes series of one endpoint's readings. */
final class ScrapedSeries {
    private static final Limits LIMITS = Limits.DEFAULT;

    private static final long CHARACTERS_PER_SAMPLE = 200;

    private final ScrapeSettings settings;
    private final long maxCharacters;
    private final Labels hostLabels;
    private final Labels givenLabels;
    private final Map<String, String> texts = new HashMap<>();
    private long characters;
    private Map<Round.Key, Reading.Example> examples = new HashMap<>();
    private Map<Round.Key, Reading.Example> examplesBefore = Map.of();

    ScrapedSeries(ScrapeSettings settings, Labels hostLabels) {
        this.settings = settings;
        this.maxCharacters = CHARACTERS_PER_SAMPLE * settings.maxSamples();
        this.hostLabels = hostLabels;
        this.givenLabels = hostLabels.withAll(settings.labels());
    }

    void begin() {
        texts.clear();
        characters = 0;
        examplesBefore = examples;
        examples = new HashMap<>();
    }

    void add(Reading reading, Round round) throws InvalidBatchException {
        Labels labels = labelled(reading.labels());
        for (ScrapeSettings.Rule rule : settings.rules()) {
            if (!rule.passes(reading.name(), labels)) {
                return;
            }
        }
        checkText(reading.name(), Limit.LABEL_VALUE_BYTES);
        checkText(reading.family().unit(), Limit.LABEL_VALUE_BYTES);
        checkLabels(hostLabels.withAll(labels));
        long time = reading.timeMillis().orElse(round.timeMillis());
        checkTime(time, round);
        Round.Key key = new Round.Key(shared(reading.name()), labels.shared(this::shared));
        // A time of creation is no counter, and describes no family.
        boolean describes = !reading.name().equals(reading.family().name() + "_created");
        Series series = new Series(
                key.name(),
                key.labels(),
                describes ? reading.family().kind() : MetricKind.UNKNOWN,
                describes ? reading.family().unit() : "",
                describes ? reading.family().help() : "",
                Temporality.CUMULATIVE,
                0,
                List.of(Sample.of(time, reading.value())),
                List.of(),
                exemplars(key, reading, time, round));
        BatchRules.checkSeries(series);
        if (characters > maxCharacters) {
            throw InvalidBatchException.malformed("the page's different names and labels have more than "
                    + maxCharacters + " characters (" + CHARACTERS_PER_SAMPLE + " times scrape.max_samples)");
        }
        if (reading.timeMillis().isPresent()) {
            round.addBackdated(series);
        } else {
            round.add(series);
        }
    }

    private String shared(String text) {
        String known = texts.putIfAbsent(text, text);
        characters += known == null ? text.length() : 0;
        return known == null ? text : known;
    }

    /** A page's label that has the name of a given one gets {@code exported_} in front, unless labels are honoured. */
    private Labels labelled(Labels own) {
        if (settings.honorLabels()) {
            return settings.labels().withAll(own);
        }
        Labels labels = own;
        for (int i = 0; i < givenLabels.size(); i++) {
            String name = givenLabels.name(i);
            if (!own.get(name).isEmpty()) {
                String other = "exported_" + name;
                while (!labels.get(other).isEmpty() || !givenLabels.get(other).isEmpty()) {
                    other = "exported_" + other;
                }
                labels = labels.without(name).with(other, own.get(name));
            }
        }
        return labels.withAll(settings.labels());
    }

    /** A page repeats its exemplar until there is a newer one. */
    private List<Exemplar> exemplars(Round.Key key, Reading reading, long time, Round round)
            throws InvalidBatchException {
        if (reading.exemplar().isEmpty()) {
            return List.of();
        }
        Reading.Example example = reading.exemplar().get();
        checkLabels(example.labels());
        checkTime(example.timeMillis().orElse(time), round);
        examples.put(key, example);
        return example.equals(examplesBefore.get(key))
                ? List.of()
                : List.of(new Exemplar(example.timeMillis().orElse(time), example.value(), example.labels()));
    }

    /** The server would refuse the whole batch for it, {@code up} included. */
    private static void checkTime(long millis, Round round) throws InvalidBatchException {
        BatchRules.checkNotAhead(millis, round.timeMillis(), LIMITS);
    }

    private static void checkLabels(Labels labels) throws InvalidBatchException {
        Limit.LABELS_PER_SERIES.check(labels.size(), LIMITS);
        for (int i = 0; i < labels.size(); i++) {
            checkText(labels.name(i), Limit.LABEL_KEY_BYTES);
            checkText(labels.value(i), Limit.LABEL_VALUE_BYTES);
        }
    }

    private static void checkText(String text, Limit limit) throws InvalidBatchException {
        if (!Utf8.fits(text, limit.of(LIMITS))) {
            throw limit.exceeded(LIMITS);
        }
    }
}
