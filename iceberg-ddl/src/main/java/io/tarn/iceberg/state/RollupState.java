package io.tarn.iceberg.state;

import io.tarn.config.Tier;
import io.tarn.iceberg.catalog.SchemaVersionException;
import io.tarn.iceberg.tables.Position;
import io.tarn.wire.BatchRules;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How far a tier has got. It is a property of the tier's table, and changes in the same commit as the rows. Every bucket
 * that ends by {@code sealedUntil} holds all that is in the files of {@code samples} up to a sequence number; a later
 * file makes the buckets that it has rows for dirty.
 *
 * @param revision rises with every commit, so that of two writers one fails
 * @param active false while the tier is switched off
 * @param source the table that the tier is built from, and the highest sequence number that it has taken in
 * @param samples the same for the raw samples behind that table
 */
public record RollupState(long revision, boolean active, long sealedUntil, Position source, Position samples) {
    public static final String PROPERTY = "tarn.rollup-state";

    private static final Position NOWHERE = new Position("-", 0);
    private static final RollupState NEW =
            new RollupState(0, false, BatchRules.FIRST_MILLIS - Tier.DAY.millis(), NOWHERE, NOWHERE);
    private static final Pattern FORM = Pattern.compile("1 (\\d+) (on|off) (-?\\d+) (\\S+) (\\d+) (\\S+) (\\d+)");

    public static RollupState of(Map<String, String> tableProperties) {
        String text = tableProperties.get(PROPERTY);
        if (text == null) {
            return NEW;
        }
        Matcher words = FORM.matcher(text);
        if (!words.matches()) {
            throw new SchemaVersionException(
                    "the table property " + PROPERTY + " is damaged, or of a newer Tarn: " + text);
        }
        return new RollupState(
                Long.parseLong(words.group(1)),
                words.group(2).equals("on"),
                Long.parseLong(words.group(3)),
                new Position(words.group(4), Long.parseLong(words.group(5))),
                new Position(words.group(6), Long.parseLong(words.group(7))));
    }

    public String format() {
        return "1 " + revision + (active ? " on " : " off ") + sealedUntil + " " + source.uuid() + " "
                + source.sequenceNumber() + " " + samples.uuid() + " " + samples.sequenceNumber();
    }

    public RollupState withRevision(long newRevision) {
        return new RollupState(newRevision, active, sealedUntil, source, samples);
    }

    public RollupState switchedOff() {
        return new RollupState(revision, false, sealedUntil, source, samples);
    }

    /** The sequence number up to which the tier holds the files of a table; 0 for a table that it knows nothing of. */
    public long takenFrom(String tableUuid) {
        return source.uuid().equals(tableUuid)
                ? source.sequenceNumber()
                : samples.uuid().equals(tableUuid) ? samples.sequenceNumber() : 0;
    }
}
