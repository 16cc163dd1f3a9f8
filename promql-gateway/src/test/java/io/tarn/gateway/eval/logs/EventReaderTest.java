package io.tarn.gateway.eval.logs;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.iceberg.rows.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventReaderTest {
    private final MemoryEvents tables = new MemoryEvents();
    private final List<Event> pending = new ArrayList<>();

    private Page page(EventSearch search, Page.Request request) {
        try (QueryContext context = MemoryEvents.context()) {
            return new EventReader(tables, (kind, onlyPending) -> List.of(pending), context).page(search, request);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void pagesNeitherSkipNorRepeatWhileEventsMoveToTheTables(boolean newestFirst) {
        Random random = new Random(1);
        long now = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
        long[] times = {
            Long.MIN_VALUE, -1, 0, 1, now - Duration.ofDays(3).toNanos(), now - 1, now, now + 1, Long.MAX_VALUE
        };
        for (int round = 0; round < 60; round++) {
            tables.rows.clear();
            pending.clear();
            Set<Event> wanted = new HashSet<>();
            for (int i = 0; i < 150; i++) {
                long time = random.nextBoolean()
                        ? times[random.nextInt(times.length)]
                        : now - random.nextLong(Duration.ofDays(30).toNanos());
                Event event = MemoryEvents.pushed(
                        time, (random.nextInt(1 + round % 20) == 0 ? "wanted " : "") + random.nextInt(10));
                (random.nextInt(3) == 0 ? pending : tables.rows).add(event);
                if (event.message().startsWith("wanted")) {
                    wanted.add(event);
                }
            }
            EventSearch search = EventSearch.of(LogQlTest.lines("{job='api'} |= 'wanted'"));
            List<Event> seen = new ArrayList<>();
            Page page;
            do {
                int limit = random.nextInt(1, 9);
                page = page(
                        search,
                        new Page.Request(
                                Period.ALL,
                                newestFirst,
                                limit,
                                seen.isEmpty()
                                        ? Optional.empty()
                                        : Optional.of(EventPosition.of(seen.get(seen.size() - 1)))));
                assertThat(page.lines()).hasSize(Math.min(limit, wanted.size() - seen.size()));
                page.lines().forEach(line -> seen.add(line.event()));
                assertThat(page.hasMore()).isEqualTo(seen.size() < wanted.size());
                if (!pending.isEmpty()) {
                    tables.rows.add(random.nextBoolean() ? pending.get(0) : pending.remove(0));
                }
            } while (page.hasMore());
            assertThat(seen)
                    .containsExactlyInAnyOrderElementsOf(wanted)
                    .map(Event::timeNanos)
                    .isSortedAccordingTo(newestFirst ? Comparator.reverseOrder() : Comparator.naturalOrder());
        }
    }

    @Test
    void aPageOfLongLinesEndsEarlyWithoutAHole() {
        String text = "x".repeat(1 << 20);
        LongStream.range(0, 40).forEach(i -> tables.rows.add(MemoryEvents.pushed(i, text)));
        tables.rows.add(MemoryEvents.pushed(-1, "short"));
        Page page = page(EventSearch.of(LogQuery.ALL), Page.Request.newest(Period.ALL, 100));
        assertThat(page.hasMore()).isTrue();
        assertThat(page.lines())
                .map(line -> line.event().timeNanos())
                .containsExactlyElementsOf(
                        LongStream.range(0, 31).mapToObj(i -> 39 - i).toList());
    }
}
