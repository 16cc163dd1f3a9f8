package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One round of 15 faults. For a long run, which also restores a backup: {@code -Dfaults.rounds=7}, and {@code -Dfaults.seed=N} for another order. */
@Tag(Stack.OWN)
class FaultIT {
    private static final long SEED = Long.getLong("faults.seed", 1);
    private static final int ROUNDS = Integer.getInteger("faults.rounds", 1);
    private static final boolean LONG = ROUNDS > 1;
    private static final String USAGE = "derive.usage.where.host = '*'\n";
    private static final String SETTINGS = USAGE + """
            job.checkpoint_interval = '3s'
            maintenance.schedule = '* * * * *'
            maintenance.orphans_schedule = '*/3 * * * *'
            rollups.delay = '1s'
            tail.window = '2m'
            """;

    private final Chores chores = new Chores();
    private Postgres postgres;
    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        postgres = new Postgres();
        stack = Stack.own(postgres);
        stack.startWith(SETTINGS);
    }

    @AfterEach
    void stop() throws Exception {
        chores.abandon();
        if (stack != null) {
            stack.stop();
            postgres.close();
        }
    }

    @Test
    void nothingIsLostRepeatedOrSilentlyShortThroughFaultsAndARestore() throws Exception {
        Tenant tenant = stack.tenant("faults");
        Load load = new Load(tenant);
        Witness witness = new Witness(tenant, load);
        Audit audit = new Audit(stack, tenant, load);
        Faults faults = new Faults(stack, postgres, SEED);
        Backup backup = null;
        int batchesAtBackup = 0;
        try (OtherReplica otherReplica = new OtherReplica(stack);
                Lakehouse lakehouse =
                        new Lakehouse(new CatalogAccess(stack.config("").catalog()))) {
            load.start(chores, otherReplica, SEED);
            Stack.eventually(() -> load.feeds.stream().allMatch(feed -> feed.acknowledged.get() > 0));
            Random random = new Random(SEED);
            chores.repeat(1000, () -> witness.askOne(random));
            chores.repeat(10_000, () -> noteCommitsUnlessDown(audit, lakehouse));

            for (int round = 0; round < ROUNDS; round++) {
                for (Faults.Fault fault : faults.nextRound()) {
                    faults.inflict(fault, LONG);
                    chores.check();
                    if (LONG && faults.count() == ROUNDS * 7) {
                        faults.awaitCommit();
                        backup = new Backup(stack, postgres);
                        batchesAtBackup = load.batches.acknowledged.get();
                    }
                }
                assertThat(witness.outcomes.getOrDefault(Witness.Outcome.EXACT, 0))
                        .as("answers that were checked amid the faults")
                        .isGreaterThanOrEqualTo(faults.count());
                witness.awaitExactAnswers();
            }
            chores.finish();
            faults.awaitCommit();
            audit.noteCommits(lakehouse);
        }
        // Before the restore, which reads Kafka again and would mend a loss.
        audit.assertEachRecordWasWrittenOnce();
        audit.assertEachRecordIsStoredOnce();
        audit.assertRollupsEqualRaw();
        assertThat(stack.tarn("status").text()).startsWith("Tarn is healthy.");
        System.out.printf(
                "Seed %d, %d faults: %s; %s retries, %s resends; answers %s%n",
                SEED, faults.count(), audit, load.retries, load.resends, witness.outcomes);

        if (LONG) {
            assertThat(batchesAtBackup).isLessThan(load.batches.acknowledged.get());
            restore(backup, witness, audit);
            System.out.printf("Restored the backup from batch %d of %s%n", batchesAtBackup, load.batches.acknowledged);
        }
    }

    /** Kafka and Flink's checkpoints stay, and are then ahead of the tables. */
    private void restore(Backup backup, Witness witness, Audit audit) throws Exception {
        assertThat(stack.stop()).isZero();
        backup.restore();
        Chores asking = new Chores();
        Random random = new Random(SEED);
        asking.repeat(200, () -> witness.askOne(random));
        try {
            // No scheduled compaction, which would drop repeats before they are counted.
            stack.startWith(USAGE + "job.checkpoint_interval = '3s'\n");
            witness.awaitExactAnswers();
        } finally {
            asking.finish();
        }
        assertThat(stack.data.resolve("logs/flink.log"))
                .content(StandardCharsets.ISO_8859_1)
                .contains("The tables have gone back");
        stack.tarn("flush").text();
        audit.assertEachRecordIsStoredOnce();
        audit.assertRollupsEqualRaw();
    }

    private static void noteCommitsUnlessDown(Audit audit, Lakehouse lakehouse) {
        try {
            audit.noteCommits(lakehouse);
        } catch (RuntimeException e) {
            System.out.println("The commits are noted later: " + e.getMessage());
        }
    }
}
