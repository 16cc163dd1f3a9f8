package io.tarn.gateway.tail;

import io.tarn.gateway.eval.logs.Live;
import io.tarn.iceberg.rows.Event;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.rows.Flattener;
import io.tarn.wire.Batch;
import io.tarn.wire.Series;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Notes which of one tenant's hosts and metrics get data, until its reader asks. */
final class ChangeWatch {
    private static final int MAX_NAMES = 1000;
    private static final List<String> HOST_LABELS = List.of(Event.HOST_LABEL, "instance");

    private final String tenant;
    private final Set<String> hosts = new HashSet<>();
    private final Set<String> metrics = new HashSet<>();
    private boolean logs;
    private boolean alerts;
    private boolean truncated;

    ChangeWatch(String tenant) {
        this.tenant = tenant;
    }

    /** It reads the batch once, however many watch its tenant, since every query waits for this thread. */
    static void noteAll(List<ChangeWatch> watches, String tenant, Batch batch) {
        List<ChangeWatch> concerned =
                watches.stream().filter(watch -> watch.tenant.equals(tenant)).toList();
        if (!concerned.isEmpty()) {
            ChangeWatch one = new ChangeWatch(tenant);
            one.note(batch);
            one.take().ifPresent(change -> concerned.forEach(watch -> watch.merge(change)));
        }
    }

    private synchronized void merge(Live.Change change) {
        change.hosts().forEach(host -> add(hosts, host));
        change.metrics().forEach(metric -> add(metrics, metric));
        logs |= change.logs();
        alerts |= change.alerts();
        truncated |= change.truncated();
    }

    private void note(Batch batch) {
        for (Series series : batch.series()) {
            for (FlatSeries flat : Flattener.flatten(batch.hostLabels(), series)) {
                if (!flat.samples().isEmpty()) {
                    String host = flat.labels().firstOf(HOST_LABELS);
                    add(
                            hosts,
                            host.isEmpty() && !batch.key().isFromContent()
                                    ? batch.key().agentId()
                                    : host);
                    add(metrics, flat.metric());
                }
            }
        }
        for (int i = 0; i < batch.logs().size(); i++) {
            logs = true;
            add(hosts, Event.ofLog(batch, i).host());
        }
        if (!batch.alerts().isEmpty()) {
            alerts = true;
            add(hosts, Event.ofAlert(batch, 0).host());
        }
    }

    private void add(Set<String> names, String name) {
        if (names.size() == MAX_NAMES) {
            truncated |= !names.contains(name);
        } else if (!name.isEmpty()) {
            names.add(name);
        }
    }

    /** For when records may have gone by unseen. */
    synchronized void noteAnything() {
        truncated = true;
    }

    synchronized Optional<Live.Change> take() {
        boolean any = !hosts.isEmpty() || !metrics.isEmpty() || logs || alerts || truncated;
        Live.Change change = new Live.Change(new TreeSet<>(hosts), new TreeSet<>(metrics), logs, alerts, truncated);
        hosts.clear();
        metrics.clear();
        logs = false;
        alerts = false;
        truncated = false;
        return Optional.of(change).filter(found -> any);
    }
}
