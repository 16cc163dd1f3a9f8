package io.tarn.importer;

import io.tarn.importer.read.Findings;
import io.tarn.importer.read.InputFile;
import io.tarn.importer.read.Point;
import io.tarn.importer.read.ReadOptions;
import io.tarn.importer.read.Sink;
import io.tarn.importer.send.LogBatcher;
import io.tarn.importer.send.SampleBatcher;
import io.tarn.importer.send.Uploads;
import io.tarn.importer.text.Source;
import io.tarn.wire.LogRecord;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Checks every file, and sends them only if all are sound. */
public final class Importer {
    private final ReadOptions options;
    private final String agentId;
    private final Uploads uploads;
    private final Observer observer;

    public Importer(ReadOptions options, String agentId, Uploads uploads, Observer observer) {
        this.options = options;
        this.agentId = agentId;
        this.uploads = uploads;
        this.observer = observer;
    }

    /** The caller closes the sources. */
    public Summary run(List<Source> sources, Instant now) throws IOException {
        List<InputFile> files = new ArrayList<>();
        for (Source source : sources) {
            files.add(check(source, now));
        }
        if (files.stream().allMatch(file -> file.survey().isEmpty())) {
            throw new IOException("there is nothing to import");
        }
        Summary total = Summary.NOTHING;
        for (InputFile file : files) {
            if (!file.survey().isEmpty()) {
                send(file);
            }
            total = total.plus(file.survey());
        }
        return total;
    }

    private InputFile check(Source source, Instant now) throws IOException {
        String activity = "Checking " + source.name();
        InputFile file = InputFile.check(source, options, now, fraction -> observer.progress(activity, fraction));
        Findings survey = file.survey();
        List<String> faults = survey.faults();
        if (!faults.isEmpty() && !options.skipWrongLines()) {
            faults.subList(0, faults.size() - 1).forEach(observer::note);
            throw new IOException(
                    faults.get(faults.size() - 1) + " (nothing was sent; --skip-wrong leaves such lines out)");
        }
        faults.forEach(observer::note);
        if (file.isCodePageGuessed()) {
            observer.note(file.name() + ": not UTF-8, so read as Windows-1252; --encoding names another code page");
        }
        if (survey.isEmpty()) {
            survey.remarks().forEach(observer::note);
            observer.note(file.name() + ": holds no samples or log lines");
        }
        return file;
    }

    private void send(InputFile file) throws IOException {
        Findings findings = new Findings(file.name());
        SampleBatcher samples = new SampleBatcher(agentId, findings, uploads);
        LogBatcher logs = new LogBatcher(uploads);
        Sink sink = new Sink() {
            @Override
            public void add(Point point) throws IOException {
                samples.add(point);
            }

            @Override
            public void add(LogRecord log) throws IOException {
                logs.add(log);
            }
        };
        String activity = "Importing " + file.name();
        file.read(sink, findings, fraction -> observer.progress(activity, fraction));
        if (!Summary.NOTHING.plus(findings).equals(Summary.NOTHING.plus(file.survey()))) {
            throw new IOException(file.name() + ": it was changed while it was being imported; run the import again");
        }
        samples.flush();
        logs.flush();
        findings.remarks().forEach(observer::note);
        observer.result(file.name() + ": " + file.format().title() + ", "
                + Summary.NOTHING.plus(findings).amounts() + ", from " + findings.oldest() + " to "
                + findings.newest());
    }
}
