package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.cli.stack.Part;
import io.tarn.cli.stack.Ports;
import io.tarn.config.CatalogSettings;
import io.tarn.config.S3Settings;
import io.tarn.config.TarnConfig;
import io.tarn.config.TextFiles;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.ingest.kafka.Topics;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The bundle on a Flink that knows nothing of Tarn, with Kafka behind TLS and SASL. The job first reaches PostgreSQL by
 * JDBC and S3 with key files. It resumes through a REST catalog over the same database, with the standard AWS chain.
 */
@Tag(Stack.OWN)
class ClusterIT {
    private static final int AGENTS = 12;
    private static final int SAMPLES_PER_BATCH = 10;
    private static final String JOB_SETTINGS = """
            job.checkpoint_interval = '3s'
            retention.enabled = false
            maintenance.schedule = ''
            maintenance.orphans_schedule = ''
            derive.usage.where.host = '*'
            derive.metrics.lines_total = {where.host = '*', labels.host.max_values = 5}
            """;

    private final AtomicInteger acknowledged = new AtomicInteger();
    private final AtomicBoolean sending = new AtomicBoolean(true);
    private final List<String> secrets = new ArrayList<>();
    private Jvms jvms;
    private Postgres postgres;
    private SecureKafka kafka;
    private FlinkCluster cluster;
    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        jvms = new Jvms();
        postgres = new Postgres();
        cluster = new FlinkCluster(jvms);
        kafka = new SecureKafka(jvms);
        stack = Stack.own(new Outside() {
            @Override
            public Set<Part> parts() {
                return Set.of(Part.KAFKA, Part.CATALOG, Part.FLINK);
            }

            @Override
            public String settings(Path folder) throws IOException {
                return kafka.settings(kafka.password) + postgres.settings(folder) + "job.flink_url = '"
                        + Ports.url(cluster.port) + "'\n";
            }
        });
        stack.start();
        Collections.addAll(secrets, kafka.password, kafka.storePassword, postgres.password);
    }

    @AfterEach
    void stop() throws Exception {
        sending.set(false);
        if (stack != null) {
            stack.stop();
        }
        jvms.close();
        if (postgres != null) {
            postgres.close();
        }
    }

    @Test
    void theBundleStoresEachRecordOnceThroughALostTaskManagerAndARescaleAndShowsNoSecret() throws Exception {
        S3Settings s3 = stack.config("").catalog().s3();
        String accessKey = TextFiles.readSecret(s3.keys().orElseThrow().accessKey());
        String secretKey = TextFiles.readSecret(s3.keys().orElseThrow().secretKey());
        Map<String, String> keys = Map.of("AWS_ACCESS_KEY_ID", accessKey, "AWS_SECRET_ACCESS_KEY", secretKey);
        cluster.startTaskManager(keys);
        Process doomed = cluster.startTaskManager(Map.of());
        FutureTask<Void> sender = new FutureTask<>(this::send);
        new Thread(sender).start();
        RestCatalog rest = startRestCatalog(s3, accessKey, secretKey);
        Stack.eventually(() -> cluster.get("/overview").path("taskmanagers").asInt() == 2);

        List<Object> arguments = new ArrayList<>(List.of("--parallelism", 2, cluster.bundle));
        arguments.addAll(stack.files());
        arguments.add(jvms.write("jdbc.toml", JOB_SETTINGS));
        String first = cluster.submit(Map.of(), arguments.toArray());
        awaitCommits(first);
        assertThat(cluster.taskManagersOf(first)).hasSize(2);

        try (WebIdentity sts = new WebIdentity(accessKey, secretKey)) {
            doomed.destroyForcibly();
            cluster.startTaskManager(sts.environment(jvms.folder.resolve("web-identity")));
            Stack.eventually(() -> restoredFrom(first).isObject());
            awaitCommits(first);
            String savepoint = cluster.stop(first);
            assertThat(sts.granted).as("with key files, nothing looks further").hasValue(0);

            String shared = JOB_SETTINGS
                    + kafka.settings(kafka.password)
                    + "s3.endpoint = '%s'\ns3.region = 'us-east-1'\ns3.path_style = true\n"
                            .formatted(s3.endpoint().orElseThrow());
            String second = cluster.submit(
                    keys,
                    "--parallelism",
                    3,
                    "-s",
                    savepoint,
                    cluster.bundle,
                    jvms.write("oauth.toml", shared + rest.withClientSecret(rest.clientSecret)));
            cluster.submit(
                    Map.of(),
                    "--class",
                    "io.tarn.flink.maintenance.MaintenanceJob",
                    cluster.bundle,
                    jvms.write("token.toml", shared + rest.withToken(rest.token)));
            awaitCommits(second);
            assertThat(restoredFrom(second).path("external_path").asText()).isEqualTo(savepoint);
            assertThat(cluster.get("/jobs/" + second).findValuesAsText("parallelism"))
                    .contains("3")
                    .doesNotContain("2");

            sending.set(false);
            sender.get();
            resendEverything();
            stack.flush();
            // Compaction drops repeated samples, so they are counted before it too.
            assertEachRecordOnce();
            assertThat(stack.tarn("maintain").text()).contains("files rewritten", "buckets written");
            assertEachRecordOnce();
            assertThat(stack.sql("SELECT sum(\"count\") FROM metrics_1d WHERE metric = 'spread'"))
                    .containsExactly("" + acknowledged.get() * SAMPLES_PER_BATCH);
            assertThat(stack.tenant("cluster")
                            .query("sum(count_over_time(spread[1h]))", 1_800_000, "auto")
                            .value())
                    .isEqualTo(acknowledged.get() * SAMPLES_PER_BATCH);
            assertThat(cluster.get("/jobs/" + second + "/exceptions").at("/exceptionHistory/entries"))
                    .isEmpty();
            assertThat(sts.granted).hasPositiveValue();
            Collections.addAll(secrets, secretKey, sts.token, rest.token, rest.clientSecret);
        }
        assertWrongPasswordsAreNotQuoted();
        assertNoSecretShows();
        assertBundleHasNoClassOfFlinksOwn();
    }

    private RestCatalog startRestCatalog(S3Settings s3, String accessKey, String secretKey) throws IOException {
        CatalogSettings jdbc = stack.config("").catalog();
        return new RestCatalog(
                jvms,
                Map.of(
                        "uri",
                        jdbc.requiredUri(),
                        "warehouse",
                        jdbc.requiredWarehouse(),
                        "jdbc.user",
                        "tarn",
                        "jdbc.password",
                        postgres.password,
                        "fs.s3a.endpoint",
                        s3.endpoint().orElseThrow(),
                        "fs.s3a.endpoint.region",
                        s3.region().orElseThrow(),
                        "fs.s3a.path.style.access",
                        "true",
                        "fs.s3a.aws.credentials.provider",
                        "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                        "fs.s3a.access.key",
                        accessKey,
                        "fs.s3a.secret.key",
                        secretKey));
    }

    private static Batch batch(int number) {
        List<Sample> samples = IntStream.rangeClosed(1, SAMPLES_PER_BATCH)
                .mapToObj(i -> Sample.of((long) number * SAMPLES_PER_BATCH + i, number))
                .toList();
        String agent = "agent-" + number % AGENTS;
        return new Batch(
                new BatchKey(agent, "boot", number, number),
                Labels.of("host", agent),
                List.of(Series.of("spread", Labels.EMPTY, MetricKind.GAUGE, samples)),
                List.of(new LogRecord(number, Severity.INFO, "", "" + number, Labels.EMPTY)),
                List.of());
    }

    private Void send() {
        await().atMost(Duration.ofMinutes(30))
                .pollInterval(Duration.ofMillis(200))
                .until(() -> {
                    stack.tenant("cluster").store(batch(acknowledged.get()));
                    acknowledged.incrementAndGet();
                    return !sending.get();
                });
        return null;
    }

    /** Straight to Kafka and at new offsets, so that only the rescaled state can know them. */
    private void resendEverything() throws Exception {
        try (OtherReplica otherReplica = new OtherReplica(stack)) {
            for (int number = 0; number < acknowledged.get(); number++) {
                otherReplica.append("cluster", batch(number));
            }
        }
    }

    private JsonNode restoredFrom(String job) throws Exception {
        return cluster.get("/jobs/" + job + "/checkpoints").at("/latest/restored");
    }

    private void awaitCommits(String job) throws Exception {
        try {
            stack.tenant("default").post("/admin/flush", "timeout", "2m").data();
        } catch (AssertionError e) {
            throw new AssertionError(cluster.get("/jobs/" + job + "/exceptions").toString(), e);
        }
    }

    /** In the tables themselves, since the views would hide a repeat. */
    private void assertEachRecordOnce() throws SQLException {
        int batches = acknowledged.get();
        assertThat(stack.sql("""
                SELECT * FROM (SELECT count(*), count(DISTINCT time), CAST(max(value) AS int) FROM samples WHERE metric = 'spread'),
                            (SELECT CAST(sum(value) AS int), count(DISTINCT labels) FROM metrics WHERE metric = 'lines_total'),
                            (SELECT sum(requests) FROM usage_by_day),
                    (SELECT count(*), count(DISTINCT message) FROM logs_raw),
                    (SELECT count(*) FROM quarantine_raw)"""))
                .containsExactly("%1$d,%1$d,%2$d,%3$d,6,%3$d,%3$d,%3$d,0"
                        .formatted(batches * SAMPLES_PER_BATCH, batches - 1, batches));
    }

    private void assertWrongPasswordsAreNotQuoted() throws IOException {
        TarnConfig wrong = stack.config(
                kafka.settings("hunter2") + "catalog.password_file = '" + jvms.write("wrong", "hunter2") + "'");
        assertThat(Stream.of(
                        catchThrowable(() -> Topics.ensure(wrong)),
                        catchThrowable(() -> new Lakehouse(new CatalogAccess(wrong.catalog())).close())))
                .allSatisfy(error -> {
                    assertThat(error.getMessage()).containsIgnoringCase("authentication failed");
                    assertThat(Throwables.getStackTrace(error)).doesNotContain("hunter2");
                });
    }

    private void assertNoSecretShows() throws Exception {
        Map<String, String> texts = new TreeMap<>(cluster.pages());
        for (Path folder : List.of(jvms.logs, stack.data.resolve("logs"), cluster.state)) {
            // The large files are copies of the bundle. Checkpoints come and go, and the savepoint stands for them.
            for (File file : filesBelow(folder.toFile())
                    .filter(file -> file.length() < 50 << 20)
                    .toList()) {
                texts.put(file.toString(), Files.readString(file.toPath(), StandardCharsets.ISO_8859_1));
            }
        }
        assertThat(texts.entrySet().stream()
                        .filter(text -> text.getKey().contains("blob_p"))
                        .map(Map.Entry::getValue))
                .as("the tasks' serialized settings were searched")
                .anyMatch(text -> text.contains("catalog-credential"));
        assertThat(texts.keySet().stream().filter(name -> secrets.stream().anyMatch(texts.get(name)::contains)))
                .isEmpty();
    }

    private static Stream<File> filesBelow(File file) {
        if (file.getName().equals("checkpoints")) {
            return Stream.empty();
        }
        return file.isDirectory() ? Stream.of(file.listFiles()).flatMap(ClusterIT::filesBelow) : Stream.of(file);
    }

    private void assertBundleHasNoClassOfFlinksOwn() throws IOException {
        Set<String> flinks = new HashSet<>();
        for (File jar : cluster.lib.toFile().listFiles()) {
            flinks.addAll(classesOf(jar));
        }
        assertThat(flinks.stream().filter(name -> name.matches("(io/tarn|org/apache/(hadoop|iceberg|kafka))/.*")))
                .isEmpty();
        assertThat(classesOf(cluster.bundle.toFile()).stream()
                        .filter(name -> name.matches("org/(apache/flink|slf4j|apache/logging|rocksdb)/.*"))
                        .filter(flinks::contains))
                .isEmpty();
    }

    private static List<String> classesOf(File jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar)) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".class"))
                    .toList();
        }
    }
}
