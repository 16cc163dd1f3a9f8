package io.tarn.importer.read;

import io.tarn.importer.text.Encoding;
import io.tarn.importer.text.Lines;
import io.tarn.importer.text.Source;
import io.tarn.importer.text.WrongEncodingException;
import io.tarn.importer.values.Convention;
import io.tarn.importer.values.DateOrder;
import io.tarn.importer.values.DecimalMark;
import io.tarn.importer.values.TimeReader;
import java.io.IOException;
import java.time.Instant;
import java.util.function.DoubleConsumer;

/** A file that has been read through, so that its format, encoding and habits are settled and its faults are known. */
public final class InputFile {
    private final Source source;
    private final ReadOptions options;
    private final Encoding encoding;
    private final InputFormat format;
    private final Admission admission;
    private final Convention<DateOrder> dateOrders;
    private final Convention<DecimalMark> decimalMarks;
    private Findings survey;

    private InputFile(Source source, ReadOptions options, Encoding encoding, Instant now) throws IOException {
        this.source = source;
        this.options = options;
        this.encoding = encoding;
        this.format = options.format().isPresent() ? options.format().get() : detect(source, encoding);
        this.admission = new Admission(now);
        this.dateOrders = new Convention<>(DateOrder.class, "--date-order", options.dateOrder());
        this.decimalMarks = new Convention<>(DecimalMark.class, "--decimal", options.decimalMark());
        this.survey = new Findings(source.name());
    }

    /** Throws if the file as a whole is unusable or ambiguous. Single wrong lines are in {@link #survey}. */
    public static InputFile check(Source source, ReadOptions options, Instant now, DoubleConsumer progress)
            throws IOException {
        Encoding first =
                options.encoding().map(charset -> new Encoding(charset, false)).orElse(Encoding.PRESUMED);
        try {
            return new InputFile(source, options, first, now).surveyed(progress);
        } catch (WrongEncodingException notUtf8) {
            try {
                return new InputFile(source, options, Encoding.WESTERN, now).surveyed(progress);
            } catch (WrongEncodingException notWestern) {
                throw new IOException(
                        notUtf8.getMessage() + ", nor line " + notWestern.line() + " as Windows-1252; name the"
                                + " encoding, as in --encoding windows-1251",
                        notWestern);
            }
        }
    }

    public String name() {
        return source.name();
    }

    public InputFormat format() {
        return format;
    }

    public boolean isCodePageGuessed() {
        return encoding.equals(Encoding.WESTERN);
    }

    public Findings survey() {
        return survey;
    }

    /** Reads it once more, from the start. */
    public void read(Sink sink, Findings findings, DoubleConsumer progress) throws IOException {
        NanMeaning nan = options.nan().orElse(format == InputFormat.DUMP ? NanMeaning.INFER : NanMeaning.VALUE);
        long endMillis = survey.isEmpty() ? 0 : survey.newest().toEpochMilli();
        StaleMarkers samples = new StaleMarkers(nan, endMillis, findings, sink);
        TimeReader times = new TimeReader(options.zone(), options.epochUnit(), dateOrders);
        try (Lines lines = Lines.of(source, encoding, progress)) {
            Pass pass = new Pass(lines, options, admission, findings, samples, sink);
            switch (format) {
                case CSV -> new CsvSamples(pass, times, decimalMarks).read();
                case JSONL -> new JsonLogs(pass, times).read();
                case PROMETHEUS, OPENMETRICS, DUMP ->
                    new SampleLines(pass, format, options.format().isEmpty()).read();
            }
            samples.finish();
        }
    }

    private InputFile surveyed(DoubleConsumer progress) throws IOException {
        read(Sink.NOWHERE, survey, progress);
        boolean datesWait = dateOrders.endSurvey();
        boolean numbersWait = decimalMarks.endSurvey();
        if ((datesWait || numbersWait) && (options.skipWrongLines() || survey.wrongLines() == 0)) {
            survey = new Findings(source.name());
            read(Sink.NOWHERE, survey, progress);
        }
        return this;
    }

    private static InputFormat detect(Source source, Encoding encoding) throws IOException {
        try (Lines lines = Lines.of(source, encoding, fraction -> {})) {
            return new FormatDetection(source.name()).detect(lines);
        }
    }
}
