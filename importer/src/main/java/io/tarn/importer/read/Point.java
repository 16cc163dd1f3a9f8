package io.tarn.importer.read;

import io.tarn.formats.exposition.Family;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import java.util.Optional;

/** A sample with its series, and the line that it came from. */
public record Point(long line, String name, Labels labels, Family family, Sample sample, Optional<Exemplar> exemplar) {
    long timeMillis() {
        return sample.timeMillis();
    }

    boolean isNan() {
        return Double.isNaN(sample.value());
    }

    boolean sharesSeriesWith(Point other) {
        return name.equals(other.name) && labels.equals(other.labels);
    }

    Point asStaleMarker() {
        return new Point(line, name, labels, family, Sample.staleMarker(timeMillis()), exemplar);
    }
}
