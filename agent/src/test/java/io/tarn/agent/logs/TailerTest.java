package io.tarn.agent.logs;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.agent.Rig;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Severity;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailerTest {
    private Rig rig;
    private Path logs;
    private Tailer tailer;
    private String settings = "path = 'logs/app.log'";
    /** Files get their times from a coarser clock. */
    private long aheadMillis = -100;

    @BeforeEach
    void prepare(@TempDir Path folder) throws IOException {
        rig = new Rig(folder);
        logs = Files.createDirectory(folder.resolve("logs"));
    }

    @AfterEach
    void stop() throws IOException {
        tailer.close();
        rig.close();
    }

    private void restart() throws IOException {
        if (tailer != null) {
            tailer.close();
        }
        rig.start("[[log]]\ntimezone = 'UTC'\n" + settings);
        tailer = new Tailer(
                rig.settings.logs(),
                rig.outbox,
                rig.settings.queueBytes(),
                () -> System.currentTimeMillis() + aheadMillis,
                rig.notices);
        aheadMillis = Math.max(aheadMillis, 100);
    }

    private List<LogRecord> records() throws Exception {
        if (tailer == null) {
            restart();
        }
        for (int polls = 0; tailer.poll(() -> {}); polls++) {
            assertThat(polls).isLessThan(1000);
        }
        return rig.drainLogs();
    }

    private List<String> read() throws Exception {
        return records().stream().map(LogRecord::message).toList();
    }

    private List<String> readAfter(long millis) throws Exception {
        aheadMillis += millis;
        return read();
    }

    private void append(String name, String text) throws IOException {
        Files.writeString(logs.resolve(name), text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    private void move(String from, String to) throws IOException {
        Files.move(logs.resolve(from), logs.resolve(to));
    }

    private void copy(String from, String to) throws IOException {
        Files.copy(logs.resolve(from), logs.resolve(to));
    }

    private void truncate() throws IOException {
        Files.writeString(logs.resolve("app.log"), "");
    }

    private void gzip(String from, String to) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(logs.resolve(to)))) {
            Files.copy(logs.resolve(from), out);
        }
    }

    @Test
    void anIdleTailerCommitsNothing() throws Exception {
        append("app.log", "a\nunfinished");
        assertThat(read()).containsExactly("a");
        Path ledger = rig.folder.resolve("state/ledger");
        Files.delete(ledger);
        assertThat(readAfter(5000)).isEmpty();
        assertThat(ledger).doesNotExist();
        append("app.log", "\n");
        assertThat(read()).containsExactly("unfinished");
        assertThat(ledger).exists();
    }

    @Test
    void onlyWholeLinesAreTakenAndEachOnce() throws Exception {
        append("app.log", "\uFEFFa\r\na\n\nha");
        assertThat(read()).containsExactly("a", "a");
        assertThat(readAfter(3_600_000)).isEmpty();
        restart();
        append("app.log", "lf\n");
        assertThat(read()).containsExactly("half");
    }

    @Test
    void aLineGivesItsTimeSeverityAndAttributes() throws Exception {
        settings += "\nlabels = { job = 'shop' }";
        append("app.log", """
            {"time":"2024-05-01T10:00:00.5Z","level":"warn","msg":"slow","ms":70}
            ts=2024-05-01T10:00:01Z level=info logger=db msg="all well"
            {"time":"2200-01-01T00:00:00Z","msg":"early"}
            """);
        Labels stream = Labels.of("filename", logs.resolve("app.log").toString(), "job", "shop");
        List<LogRecord> records = records();
        assertThat(records)
                .startsWith(
                        new LogRecord(
                                1_714_557_600_500_000_000L,
                                Severity.WARN,
                                "app.log",
                                "slow",
                                Labels.of("ms", "70"),
                                stream),
                        new LogRecord(
                                1_714_557_601_000_000_000L, Severity.INFO, "db", "all well", Labels.EMPTY, stream));
        assertThat(records.get(2).message()).contains("2200-01-01");
        assertThat(records.get(2).timeNanos() / 1_000_000)
                .isLessThanOrEqualTo(System.currentTimeMillis() + aheadMillis);
    }

    @Test
    void aRecordOfSeveralLinesEndsAtTheNextOrAfterAPause() throws Exception {
        settings += "\nrecord_start = '^\\S'";
        restart();
        aheadMillis = -60_000;
        append("app.log", "failed\n  at one\r\n  at two\nnext\n  at three\n");
        assertThat(read()).containsExactly("failed\n  at one\n  at two");
        append("app.log", "  at four\n");
        assertThat(read()).isEmpty();
        assertThat(readAfter(Follower.QUIET_MILLIS)).containsExactly("next\n  at three\n  at four");
    }

    @Test
    void whatIsTooLongOrNotTextIsCutAndKept() throws Exception {
        String fits = "x".repeat(RecordCutter.MAX_RECORD_BYTES);
        String tooLong = "a" + "€".repeat(300_000);
        append("app.log", "\0\0\0" + fits + "\n");
        assertThat(read()).containsExactly(fits);
        append("app.log", tooLong + "\n");
        assertThat(String.join("", read())).isEqualTo(tooLong);
        byte[] junk = new byte[200_001];
        Arrays.fill(junk, (byte) 0xFF);
        junk[200_000] = '\n';
        Files.write(logs.resolve("app.log"), junk, StandardOpenOption.APPEND);
        assertThat(String.join("", read())).isEqualTo("\uFFFD".repeat(200_000));
    }

    @Test
    void aRenamedFileIsReadToItsEndEvenOnceDeleted() throws Exception {
        append("app.log", "a\n");
        assertThat(read()).containsExactly("a");
        move("app.log", "elsewhere");
        append("app.log", "c\n");
        append("elsewhere", "b\nunfinished");
        Files.delete(logs.resolve("elsewhere"));
        assertThat(read()).containsExactlyInAnyOrder("b", "c");
        assertThat(readAfter(Follower.FINAL_MILLIS)).containsExactly("unfinished");
    }

    @Test
    void linesBetweenCopyAndTruncateAreNotReadTwice() throws Exception {
        append("app.log", "a\n");
        assertThat(read()).containsExactly("a");
        append("app.log", "b\n");
        copy("app.log", "app.log.1");
        append("app.log", "c\n");
        assertThat(read()).containsExactly("b", "c");
        truncate();
        append("app.log", "longer than before\n");
        assertThat(read()).containsExactly("longer than before");
        restart();
        assertThat(read()).isEmpty();
    }

    @Test
    void aTruncatedFileIsReadAgainEvenIfItRepeatsItself() throws Exception {
        append("app.log", "started\n");
        assertThat(read()).containsExactly("started");
        truncate();
        tailer.poll(() -> {});
        append("app.log", "started\n");
        assertThat(read()).containsExactly("started");
    }

    @Test
    void generationsFromBeforeTheFirstStartAreHistory() throws Exception {
        append("app.log.1", "history\n");
        Files.setLastModifiedTime(logs.resolve("app.log.1"), FileTime.fromMillis(0));
        append("app.log", "old\nha");
        append("app-2.log", "another file\n");
        settings += "\nstart = 'end'";
        assertThat(read()).isEmpty();
        append("app.log", "lf\n");
        restart();
        assertThat(read()).containsExactly("half");
    }

    @Test
    void aQuietFileKeepsItsPositionThoughItIsAwayAtTheStart() throws Exception {
        append("app.log", "a\n");
        assertThat(read()).containsExactly("a");
        assertThat(readAfter(Duration.ofDays(30).toMillis())).isEmpty();
        move("app.log", "away");
        restart();
        assertThat(read()).isEmpty();
        move("away", "app.log");
        append("app.log", "b\n");
        assertThat(read()).containsExactly("b");
    }

    @Test
    void moreFilesThanMayBeOpenAreReadInTurn() throws Exception {
        settings = "path = 'logs/*'";
        for (int i = 0; i < 600; i++) {
            append("job-" + i + ".log", "done\n");
        }
        List<String> found = new ArrayList<>(read());
        found.addAll(readAfter(Follower.IDLE_MILLIS));
        found.addAll(read());
        assertThat(found).hasSize(600);
    }

    @Test
    void aDamagedArchiveIsReported() throws Exception {
        restart();
        append("app.log.1.gz", "not gzip");
        assertThat(readAfter(Follower.FINAL_MILLIS)).isEmpty();
        assertThat(rig.said).singleElement().asString().endsWith("app.log.1.gz: the gzip data is damaged or cut short");
    }

    @Test
    void aGlobFindsEachFileOnce() throws Exception {
        settings = "path = 'logs/**/*.{log,txt}'";
        Files.createDirectories(logs.resolve("a/b"));
        append("one.log", "same\n");
        append("a/b/two.txt", "same\n");
        append("a/three.json", "not wanted\n");
        Files.createSymbolicLink(logs.resolve("a/link.log"), logs.resolve("one.log"));
        Files.createSymbolicLink(logs.resolve("a/loop"), logs);
        assertThat(read()).containsExactly("same", "same");
    }

    @ParameterizedTest
    @CsvSource({
        "app.log.1, app.log", "app.log.2.gz, app.log", "app.log-20260131, app.log", "syslog.old, syslog",
                "app.log.gz, app.log",
        "app-2026-01-31.log, app.log", "app.2026-01-31.3.log.gz, app.log", "app.1.log, app.log", "app-2.log, app-2.log",
                "app-error.log, app-error.log"
    })
    void aRotatedNameTellsItsOrigin(String name, String origin) throws Exception {
        restart();
        assertThat(LogFinder.originOf(Path.of(name))).hasToString(origin);
    }

    /** The agent may look, or start again, between any two steps of a rotation, or sleep through several. */
    @ParameterizedTest
    @CsvSource({
        "1, app.log",
        "2, app.log",
        "3, app.log*",
        "4, *",
        "5, *.log",
        "6, app.log*",
        "32, app.log*",
        "47, app.log*",
        "56, app.log*",
        "94, *",
        "118, *"
    })
    void everyLineIsReadOnceThroughRotationsAndRestarts(int seed, String glob) throws Exception {
        settings = "path = 'logs/" + glob + "'";
        Random random = new Random(seed);
        List<String> written = new ArrayList<>();
        List<String> found = new ArrayList<>(read());
        Callable<?> meanwhile = () -> {
            if (random.nextInt(8) == 0) {
                restart();
            }
            aheadMillis += random.nextInt(10) == 0 ? Follower.IDLE_MILLIS : 0;
            return random.nextInt(4) == 0 && found.addAll(read());
        };
        for (int generation = 1; generation <= 40; generation++) {
            for (int writes = random.nextInt(4); writes >= 0; writes--) {
                String line = "line " + written.size() + " " + "x".repeat(random.nextInt(200));
                written.add(line);
                append("app.log", line + "\n");
                meanwhile.call();
            }
            String rotated = "app.log." + generation;
            int way = random.nextInt(3);
            switch (way) {
                case 0 -> move("app.log", rotated);
                case 1 -> {
                    byte[] all = Files.readAllBytes(logs.resolve("app.log"));
                    Files.write(logs.resolve(rotated), Arrays.copyOf(all, random.nextInt(all.length)));
                    meanwhile.call();
                    Files.write(logs.resolve(rotated), all);
                }
                default -> gzip("app.log", rotated + ".gz");
            }
            meanwhile.call();
            truncate();
            meanwhile.call();
            if (way < 2 && random.nextBoolean()) {
                gzip(rotated, rotated + ".gz");
                meanwhile.call();
                Files.delete(logs.resolve(rotated));
            }
        }
        for (int i = 0; i < 3; i++) {
            found.addAll(readAfter(Follower.FINAL_MILLIS));
        }
        assertThat(found).containsExactlyInAnyOrderElementsOf(written);
        assertThat(rig.said).isEmpty();
    }
}
