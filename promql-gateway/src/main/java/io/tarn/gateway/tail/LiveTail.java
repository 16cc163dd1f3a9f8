package io.tarn.gateway.tail;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.gateway.eval.status.Sender;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** The live streams, from the tail. */
public final class LiveTail implements Live {
    private final Tail tail;
    private final Topic topic;

    public LiveTail(Tail tail, Topic topic) {
        this.tail = tail;
        this.topic = topic;
    }

    @Override
    public Cursor now(QueryContext context) {
        return tail.awaitEvents(context)
                .orElseThrow(() -> new QueryException(
                        QueryException.Kind.UNAVAILABLE, "Kafka is down, and the live tail is not loaded"))
                .end();
    }

    @Override
    public LogFeed logs(String tenant, Cursor after) {
        return new TailFeed(tail, topic, tenant, after);
    }

    @Override
    public List<Sender> senders(QueryContext context) {
        return tail.awaitSenders(context);
    }

    @Override
    public ChangeFeed changes(String tenant) {
        ChangeWatch watch = new ChangeWatch(tenant);
        tail.watches().add(watch);
        return new ChangeFeed() {
            @Override
            public Optional<Change> next(Duration wait) {
                LockSupport.parkNanos(wait.toNanos());
                tail.checkStreaming();
                return watch.take();
            }

            @Override
            public void close() {
                tail.watches().remove(watch);
            }
        };
    }
}
