package io.tarn.importer.values;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.stream.Stream;

/** What a time that is a plain number counts. */
public enum EpochUnit {
    S(0),
    MS(3),
    US(6),
    NS(9),
    /** Days on the local clock since 1899-12-30, as a spreadsheet saves a date that has lost its format. */
    EXCEL(0);

    /** From 1979 to 2286. No number is in this span in two units, and no date such as 202401021504 is in it at all. */
    private static final double LEAST_SECONDS = 3e8;

    private static final double GREATEST_SECONDS = 1e10;

    private final int places;

    EpochUnit(int places) {
        this.places = places;
    }

    static Optional<EpochUnit> bySize(BigDecimal count) {
        return Stream.of(S, MS, US, NS)
                .filter(unit -> {
                    double seconds = unit.seconds(count).doubleValue();
                    return seconds >= LEAST_SECONDS && seconds < GREATEST_SECONDS;
                })
                .findFirst();
    }

    BigDecimal seconds(BigDecimal count) {
        return count.movePointLeft(places);
    }
}
