package io.tarn.flink.derive;

import static io.tarn.flink.files.RowLayout.text;

import io.tarn.iceberg.derive.Grain;
import io.tarn.iceberg.derive.Request;
import io.tarn.iceberg.derive.Usage;
import io.tarn.iceberg.derive.UsageKey;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;

/** Adds up requests by grain and key, until they are drained as rows of {@code usage_raw}. */
public final class UsageRows {
    private record Key(String tenant, Grain grain, long startMillis, UsageKey whose, int partition) {}

    private record Draft(Usage usage, long offset) {
        Draft plus(Draft other) {
            return new Draft(usage.plus(other.usage), Math.max(offset, other.offset));
        }
    }

    private final StringData topicId;
    private final Map<Key, Draft> drafts = new HashMap<>();
    private long characters;

    public UsageRows(String topicId) {
        this.topicId = StringData.fromString(topicId);
    }

    public void add(Sighting record, Request request) {
        Draft one = new Draft(request.usage(), record.offset());
        int before = drafts.size();
        for (Grain grain : Grain.values()) {
            long start = grain.floor(request.timeMillis());
            for (UsageKey whose : request.keys()) {
                drafts.merge(new Key(record.tenant(), grain, start, whose, record.partition()), one, Draft::plus);
            }
        }
        if (drafts.size() > before) {
            request.keys()
                    .forEach(whose -> characters += whose.org().length()
                            + whose.server().length()
                            + whose.tool().length());
        }
    }

    /** In rows, where a thousand characters of names count as one more. */
    public long size() {
        return drafts.size() + characters / 1000;
    }

    public void drain(Consumer<RowData> out) {
        drafts.forEach((key, draft) -> out.accept(GenericRowData.of(
                text(key.tenant),
                text(key.grain.label()),
                TimestampData.fromEpochMillis(key.startMillis),
                text(key.whose.org()),
                text(key.whose.server()),
                text(key.whose.tool()),
                draft.usage.requests(),
                draft.usage.errors(),
                draft.usage.timedRequests(),
                draft.usage.durationMillis(),
                topicId,
                key.partition,
                draft.offset)));
        drafts.clear();
        characters = 0;
    }
}
