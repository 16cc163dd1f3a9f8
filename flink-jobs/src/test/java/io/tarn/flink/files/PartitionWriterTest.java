package io.tarn.flink.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionWriterTest {
    @ParameterizedTest
    @CsvSource({"1, 1", "16, 16", "17, 9", "566, 16"})
    void aFileHasFewSplitsAndTheFirstBeginsIt(int rowGroups, int splits) {
        List<Long> offsets =
                LongStream.range(0, rowGroups).mapToObj(i -> 4 + 1000 * i).toList();
        assertThat(PartitionWriter.fewSplits(offsets))
                .hasSize(splits)
                .startsWith(4L)
                .isSubsetOf(offsets)
                .isSorted();
    }
}
