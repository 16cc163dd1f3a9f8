package io.tarn.gateway.rules;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The newest transition of each of one tenant's alerts. It follows what is stored, whichever gateway wrote it, so
 * gateways that once saw different data agree again at their next evaluation.
 */
final class AlertLedger {
    /** A resolved alert is remembered for longer than any evaluation that began before it can run. */
    private static final Duration KEEP_RESOLVED = Duration.ofMinutes(15);

    private static final Duration MAX_WAIT = Duration.ofSeconds(10);
    private static final Comparator<Transition> ORDER =
            Comparator.comparingLong(Transition::timeMillis).thenComparing(Transition::state);

    private final RuleStore store;
    private final Map<String, Map<Labels, Transition>> byRule = new HashMap<>();
    private final Lock reading = new ReentrantLock();
    private long caughtUpFor = Long.MIN_VALUE;

    /** Whether the tail has had all that the tables have gained since they were last read. */
    private boolean whole;

    AlertLedger(RuleStore store) {
        this.store = store;
    }

    /** Once for all the rules that are evaluated at one time. */
    void catchUp(long timeMillis, QueryContext context) {
        try {
            if (!reading.tryLock(MAX_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new QueryException(
                        QueryException.Kind.UNAVAILABLE, "the state of the alerts is still being read");
            }
        } catch (InterruptedException e) {
            throw QueryException.interrupted(e);
        }
        try {
            if (timeMillis != caughtUpFor) {
                read(context);
                caughtUpFor = timeMillis;
            }
        } finally {
            reading.unlock();
        }
    }

    /** At first and after a gap it reads the tables too: after the tail, so that it misses nothing that commits meanwhile. */
    private void read(QueryContext context) {
        boolean needsTables = !whole;
        whole = false;
        List<Event> events = new ArrayList<>(store.recentAlerts(context));
        context.checkNoGap();
        if (needsTables) {
            events.addAll(store.storedAlerts(context));
        }
        addAll(events.stream().flatMap(event -> Transition.of(event).stream()).toList());
        whole = true;
    }

    /** In any order, and with any that it knows already. */
    synchronized void addAll(List<Transition> transitions) {
        for (Transition next : transitions) {
            byRule.computeIfAbsent(next.ruleId(), id -> new TreeMap<>())
                    .merge(next.labels(), next, (known, other) -> ORDER.compare(other, known) > 0 ? other : known);
        }
    }

    /** A copy, by labels. */
    synchronized Map<Labels, Transition> of(String ruleId) {
        return new TreeMap<>(byRule.getOrDefault(ruleId, Map.of()));
    }

    synchronized Set<String> rulesWithActiveAlerts() {
        return byRule.entrySet().stream()
                .filter(rule -> rule.getValue().values().stream().anyMatch(Transition::isActive))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** Forgets the alerts of some rules that were resolved well before one of their evaluations. */
    synchronized void forgetResolved(Predicate<String> ruleIds, long timeMillis) {
        long oldest = timeMillis - KEEP_RESOLVED.toMillis();
        byRule.forEach((id, alerts) -> {
            if (ruleIds.test(id)) {
                alerts.values().removeIf(alert -> !alert.isActive() && alert.timeMillis() < oldest);
            }
        });
        byRule.values().removeIf(Map::isEmpty);
    }
}
