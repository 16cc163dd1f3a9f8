package io.tarn.agent.metrics;

import static java.util.Objects.requireNonNull;

import io.tarn.agent.notice.Notices;
import io.tarn.agent.queue.Outbox;
import io.tarn.agent.queue.Stored;
import io.tarn.agent.settings.CheckSettings;
import io.tarn.wire.Alert;
import io.tarn.wire.FloatText;
import io.tarn.wire.Labels;
import io.tarn.wire.Limits;
import io.tarn.wire.Series;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns thresholds into alerts' changes of state. What is pending or firing is committed with them, and outlasts a restart. */
public final class Checks {
    private static final String STATE = "checks";
    private static final int MAX_ACTIVE = 1000;

    private record Subject(Labels source, String check, Labels series) {}

    private record Active(long sinceMillis, boolean firing, Labels attributes) {}

    private final Map<String, CheckValues> checks = new LinkedHashMap<>();
    private final Outbox outbox;
    private final Notices notices;
    private final Map<Subject, Active> active = new LinkedHashMap<>();

    public Checks(List<CheckSettings> settings, Outbox outbox, Notices notices) throws IOException {
        settings.forEach(check -> checks.put(check.name(), new CheckValues(check)));
        this.outbox = outbox;
        this.notices = notices;
        Optional<DataInputStream> state = outbox.state(STATE);
        if (state.isPresent()) {
            DataInputStream in = state.get();
            for (int left = in.readInt(); left > 0; left--) {
                active.put(
                        new Subject(Stored.readLabels(in), in.readUTF(), Stored.readLabels(in)),
                        new Active(in.readLong(), in.readBoolean(), Stored.readLabels(in)));
            }
        }
    }

    /** Resolves the alerts of checks and sources that are no longer configured. */
    public synchronized void keepOnly(Set<Labels> sources, long timeMillis) throws InterruptedException {
        List<Alert> changes = new ArrayList<>();
        resolve(
                subject -> !sources.contains(subject.source) || !checks.containsKey(subject.check),
                timeMillis,
                changes);
        commit(changes);
    }

    synchronized void evaluate(Labels source, List<Series> round, long timeMillis, boolean failed)
            throws InterruptedException {
        List<Alert> changes = new ArrayList<>();
        for (CheckValues values : checks.values()) {
            CheckSettings check = values.check;
            Map<Labels, OptionalDouble> found = values.of(source, round);
            resolve(
                    subject -> subject.source.equals(source)
                            && subject.check.equals(check.name())
                            && isOver(check, found.get(subject.series), failed),
                    timeMillis,
                    changes);
            found.forEach((series, value) -> {
                if (value.isPresent() && check.isBreachedBy(value.getAsDouble())) {
                    advance(new Subject(source, check.name(), series), check, value.getAsDouble(), timeMillis, changes);
                }
            });
        }
        commit(changes);
    }

    private static boolean isOver(CheckSettings check, @Nullable OptionalDouble value, boolean failed) {
        return value == null ? !failed : value.isPresent() && !check.isBreachedBy(value.getAsDouble());
    }

    private void advance(Subject subject, CheckSettings check, double value, long timeMillis, List<Alert> changes) {
        Active before = active.get(subject);
        if (before == null && active.size() >= MAX_ACTIVE && !check.equals(OwnMetrics.DROPS)) {
            notices.problem(
                    "check " + check.name(), "more than " + MAX_ACTIVE + " alerts are active; no more are raised");
            return;
        }
        long since = before == null ? timeMillis : before.sinceMillis;
        boolean firing = timeMillis - since >= check.patience().toMillis();
        if (before == null || (firing && !before.firing)) {
            Labels attributes = withRoomFor(subject.series.withAll(check.labels()));
            active.put(subject, new Active(since, firing, attributes));
            changes.add(new Alert(
                    TimeUnit.MILLISECONDS.toNanos(timeMillis),
                    check.name(),
                    firing ? Alert.State.FIRING : Alert.State.PENDING,
                    attributes.with("value", FloatText.sample(value))));
        }
    }

    /** One more attribute must fit. */
    private static Labels withRoomFor(Labels labels) {
        int room = Limits.DEFAULT.labelsPerSeries() - 1;
        return labels.size() <= room ? labels : labels.filter(name -> Labels.compareText(name, labels.name(room)) < 0);
    }

    private void resolve(Predicate<Subject> isOver, long timeMillis, List<Alert> changes) {
        for (Subject subject : active.keySet().stream().filter(isOver).toList()) {
            changes.add(new Alert(
                    TimeUnit.MILLISECONDS.toNanos(timeMillis),
                    subject.check,
                    Alert.State.RESOLVED,
                    requireNonNull(active.remove(subject)).attributes));
        }
    }

    private void commit(List<Alert> changes) throws InterruptedException {
        if (changes.isEmpty()) {
            return;
        }
        outbox.alerts(changes, STATE, Stored.bytes(out -> {
            out.writeInt(active.size());
            for (Map.Entry<Subject, Active> entry : active.entrySet()) {
                Stored.writeLabels(out, entry.getKey().source);
                out.writeUTF(entry.getKey().check);
                Stored.writeLabels(out, entry.getKey().series);
                out.writeLong(entry.getValue().sinceMillis);
                out.writeBoolean(entry.getValue().firing);
                Stored.writeLabels(out, entry.getValue().attributes);
            }
        }));
    }
}
