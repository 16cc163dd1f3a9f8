package io.tarn.gateway.files.internal.scan;

import static java.util.Objects.requireNonNull;

import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.lakefiles.internal.read.ColumnReader;
import io.tarn.lakefiles.internal.read.FileBytes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A row group in any order, as the ingest job writes them. Its rows are decoded once, into memory and series by series. */
record CopiedLayout(SeriesRanges ranges, Map<Field, Values> columns, int rows) implements Layout {
    /** A series may have a single row in a fresh file, and so adds about this much to each. */
    private static final int BYTES_PER_SERIES = 50;

    /** What {@link #read} needs. */
    static Blocks blocksOf(Group group, List<Field> paged) {
        Blocks blocks = Group.blocksOf(KeyRuns.chunksOf(group));
        paged.forEach(field -> blocks.add(field.chunkIn(group).orElseThrow().range()));
        return blocks;
    }

    /** The most memory that a copy of all rows takes. */
    static long mostBytes(Group group, List<Field> paged) {
        return (long) group.size() * (BYTES_PER_SERIES + Long.BYTES * paged.size());
    }

    /** Copies some fields of the runs that pass. */
    static Layout read(Group group, List<Field> paged, FileBytes bytes, Predicate<KeyRuns> isWanted) {
        Map<String, RangeList> tenants = new HashMap<>();
        for (KeyRuns run = new KeyRuns(group, bytes); run.next(); ) {
            if (isWanted.test(run)) {
                tenants.computeIfAbsent(run.tenant(), added -> new RangeList()).add(run);
            }
        }
        SeriesRanges ranges = new SeriesRanges();
        Moves moves = new Moves();
        int rows = 0;
        for (Map.Entry<String, RangeList> tenant : tenants.entrySet()) {
            ranges.put(tenant.getKey(), tenant.getValue().inCopy(rows, moves));
            rows += tenant.getValue().rows();
        }
        long[] order = moves.inFileOrder();
        Map<Field, Values> columns = new EnumMap<>(Field.class);
        for (Field field : paged) {
            ColumnReader reader = Group.reader(field.chunkIn(group).orElseThrow(), bytes);
            long[] values = new long[rows];
            BitSet nulls = new BitSet(0);
            for (long key : order) {
                int move = (int) key;
                reader.seek((int) (key >>> Integer.SIZE));
                reader.read(values, moves.places[move], moves.lengths[move], nulls);
            }
            columns.put(field, new Values.Copied(values, nulls));
        }
        return new CopiedLayout(ranges, columns, rows);
    }

    @Override
    public Layout withoutRanges() {
        return new CopiedLayout(new SeriesRanges(), columns, rows);
    }

    @Override
    public Values open(Field field, FileBytes bytes) {
        return requireNonNull(columns.get(field));
    }

    @Override
    public boolean isPaged() {
        return false;
    }

    @Override
    public long heapBytes() {
        return ranges.heapBytes() + (long) rows * (Long.BYTES + 1) * columns.size();
    }

    /** Where the runs of all tenants go. */
    private static final class Moves implements RangeList.Places {
        /** A run's first row in the high half, and its index in the other arrays in the low half. */
        private long[] keys = new long[8];

        private int[] lengths = new int[8];
        private int[] places = new int[8];
        private int size;

        @Override
        public void add(int start, int end, int place) {
            if (size == keys.length) {
                keys = Arrays.copyOf(keys, 2 * size);
                lengths = Arrays.copyOf(lengths, 2 * size);
                places = Arrays.copyOf(places, 2 * size);
            }
            keys[size] = ((long) start << Integer.SIZE) | size;
            lengths[size] = end - start;
            places[size++] = place;
        }

        long[] inFileOrder() {
            long[] sorted = Arrays.copyOf(keys, size);
            Arrays.sort(sorted);
            return sorted;
        }
    }
}
