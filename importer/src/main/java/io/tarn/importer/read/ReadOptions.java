package io.tarn.importer.read;

import io.tarn.importer.values.DateOrder;
import io.tarn.importer.values.DecimalMark;
import io.tarn.importer.values.EpochUnit;
import io.tarn.wire.Labels;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Optional;

/**
 * What the user has said about the files. What is empty is found out from each.
 *
 * @param zone that of times which state none
 * @param labels added to each series and log line that has no label of the same name
 */
public record ReadOptions(
        Optional<InputFormat> format,
        Optional<Charset> encoding,
        ZoneId zone,
        Optional<DateOrder> dateOrder,
        Optional<DecimalMark> decimalMark,
        Optional<EpochUnit> epochUnit,
        Optional<NanMeaning> nan,
        Labels labels,
        boolean skipWrongLines) {}
