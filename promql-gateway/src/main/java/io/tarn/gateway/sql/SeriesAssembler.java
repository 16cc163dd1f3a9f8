package io.tarn.gateway.sql;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.Consumer;

/** Joins the rows of {@link Statements#samples} into whole series. */
final class SeriesAssembler {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private final Consumer<RawSeries> each;
    private String labelsJson = "";
    private Labels labels = Labels.EMPTY;
    private Samples.Builder samples = new Samples.Builder();

    SeriesAssembler(Consumer<RawSeries> each) {
        this.each = each;
    }

    void add(ResultSet row) throws SQLException {
        if (!row.getString("labels").equals(labelsJson)) {
            finish();
            labelsJson = row.getString("labels");
            labels = Columns.labels(labelsJson);
        }
        long startTime = row.getLong("start_millis");
        boolean delta = row.getBoolean("delta");
        try (JsonParser gaps = JSON.createParser(row.getString("gaps").toCharArray());
                JsonParser readings =
                        JSON.createParser(row.getString("readings").toCharArray())) {
            gaps.nextToken();
            readings.nextToken();
            long time = 0;
            while (gaps.nextToken() != JsonToken.END_ARRAY) {
                time += gaps.getLongValue();
                boolean stale = readings.nextToken() == JsonToken.VALUE_NULL;
                samples.add(time, stale ? 0 : value(readings), stale, delta, startTime);
            }
        } catch (IOException e) {
            throw new SQLException("a series' samples are not valid JSON", e);
        }
    }

    /** JSON has no number for NaN or an infinity, so Trino writes those as strings. */
    private static double value(JsonParser readings) throws IOException {
        return readings.hasToken(JsonToken.VALUE_STRING)
                ? Double.parseDouble(readings.getText())
                : readings.getDoubleValue();
    }

    void finish() {
        if (samples.size() > 0) {
            each.accept(new RawSeries(labels, samples.build()));
            samples = new Samples.Builder();
        }
    }
}
