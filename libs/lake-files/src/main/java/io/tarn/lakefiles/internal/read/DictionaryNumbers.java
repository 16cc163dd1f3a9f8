package io.tarn.lakefiles.internal.read;

/** Numbers that are stored as ids into a dictionary. */
final class DictionaryNumbers extends Numbers {
    private final RunReader ids;
    private final long[] entries;

    DictionaryNumbers(RunReader ids, long[] entries) {
        this.ids = ids;
        this.entries = entries;
    }

    @Override
    void skip(int count) {
        ids.skip(count);
    }

    @Override
    void read(long[] out, int at, int count) {
        ids.lookUp(entries, out, at, count);
    }

    @Override
    int nextRun(int most) {
        return ids.nextRun(most);
    }

    @Override
    long value() {
        return entries[ids.value()];
    }
}
