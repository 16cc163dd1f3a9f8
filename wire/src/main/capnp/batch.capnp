# The payload of a Tarn batch frame, version 1. The root is Batch. docs/ingest.md describes the frame around it.
@0xd3a7c41e9b5f2868;

# The Java generator finds these two by their ids. Declaring them here keeps the schema free of imports.
annotation javaPackage @0x9ee4c8f803b3b596 (file) :Text;
annotation javaOuterClassname @0x9b066bb4881f7cd3 (file) :Text;
$javaPackage("io.tarn.wire.generated");
$javaOuterClassname("BatchSchema");

struct Batch {
  # With the tenant, these four identify the batch. Ids are 1 to 255 visible ASCII characters.
  agentId @0 :Text;
  bootId @1 :Text;      # New whenever the sender's sequence numbers start again.
  seqStart @2 :UInt64;
  seqEnd @3 :UInt64;    # From seqStart to 2^63 - 1.

  hostLabels @4 :List(Label);  # Added to every series, log record and alert. A series' own label stands.
  series @5 :List(Series);
  logs @6 :List(LogRecord);
  alerts @7 :List(Alert);

  symbols @8 :List(Text);  # Only needed for Series.symbolRefs.
  streams @9 :List(Stream);  # Only needed for LogRecord.stream.
}

struct Label {
  # Any UTF-8, in any order, each name once. An empty value means that the label is absent.
  name @0 :Text;
  value @1 :Text;
}

struct Series {
  # A series without samples only describes the metric family of its name.
  name @0 :Text;
  labels @1 :List(Label);  # Without __name__.
  kind @2 :MetricKind;
  unit @3 :Text;
  help @4 :Text;
  temporality @5 :Temporality;
  startTimeMs @6 :Int64;  # When the counter or histogram began to count, or 0 if unknown.

  samples @7 :List(Sample);
  histograms @8 :List(HistogramSample);  # In place of samples. The kind must be histogram or gaugeHistogram.
  exemplars @9 :List(Exemplar);

  # An optional short form that replaces name, unit, help and labels, for batches that repeat much text.
  # Indexes into Batch.symbols: the name, the unit, the help, then each label's name and value.
  symbolRefs @10 :List(UInt32);
}

enum MetricKind {
  unknown @0;
  counter @1;
  gauge @2;
  histogram @3;
  gaugeHistogram @4;
  summary @5;
  info @6;
  stateSet @7;
}

enum Temporality {
  cumulative @0;  # A sample counts from the series' start.
  delta @1;       # A sample counts from the sample before it.
}

struct Sample {
  timeMs @0 :Int64;  # Unix milliseconds, as every field that ends in Ms; within the years 1 to 9999.
  value @1 :Float64;
  stale @2 :Bool;  # The series has ended; the value is ignored.
}

struct HistogramSample {
  timeMs @0 :Int64;
  buckets @1 :List(Bucket);  # With rising bounds. The +Inf bucket equals count and may be left out.
  count @2 :Float64;
  sum @3 :Float64;
  stale @4 :Bool;  # The count, the sum and the listed buckets have ended.
}

struct Bucket {
  le @0 :Float64;
  count @1 :Float64;  # How many observations were at most le, so those of the lower buckets too.
}

struct Exemplar {
  timeMs @0 :Int64;
  value @1 :Float64;
  labels @2 :List(Label);
}

struct LogRecord {
  timeNs @0 :Int64;  # Unix nanoseconds.
  severity @1 :Severity;
  target @2 :Text;   # What wrote the record: a logger, a unit or a file.
  message @3 :Text;  # Bytes that are not UTF-8 become U+FFFD.
  attributes @4 :List(Label);
  stream @5 :UInt32;  # 0 for none, 1 for the first of Batch.streams, and so on.
}

struct Stream {
  # Labels that some log records share. They stand over host labels of the same name.
  labels @0 :List(Label);
}

enum Severity {
  unknown @0;
  trace @1;
  debug @2;
  info @3;
  warn @4;
  error @5;
  critical @6;
}

struct Alert {
  # An alert's change of state.
  timeNs @0 :Int64;
  name @1 :Text;
  state @2 :AlertState;
  attributes @3 :List(Label);
}

enum AlertState {
  pending @0;
  firing @1;
  resolved @2;
}
