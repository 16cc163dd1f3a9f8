package io.tarn.flink.parquet;

import java.io.IOException;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.shaded.org.apache.parquet.ParquetReadOptions;
import org.apache.iceberg.shaded.org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.iceberg.shaded.org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.iceberg.shaded.org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.iceberg.shaded.org.apache.parquet.io.PositionOutputStream;
import org.apache.iceberg.shaded.org.apache.parquet.io.SeekableInputStream;

/** Iceberg's files, and zstd, as Parquet's classes want them. */
final class ParquetFiles {
    private ParquetFiles() {}

    static org.apache.iceberg.shaded.org.apache.parquet.io.OutputFile of(OutputFile file) {
        return new org.apache.iceberg.shaded.org.apache.parquet.io.OutputFile() {
            @Override
            public PositionOutputStream create(long blockSizeHint) {
                return new DelegatingPositionOutputStream(file.create()) {
                    private long position;

                    @Override
                    public void write(int value) throws IOException {
                        super.write(value);
                        position++;
                    }

                    @Override
                    public void write(byte[] bytes) throws IOException {
                        write(bytes, 0, bytes.length);
                    }

                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        super.write(bytes, offset, length);
                        position += length;
                    }

                    @Override
                    public long getPos() {
                        return position;
                    }
                };
            }

            @Override
            public PositionOutputStream createOrOverwrite(long blockSizeHint) {
                return create(blockSizeHint);
            }

            @Override
            public boolean supportsBlockSize() {
                return false;
            }

            @Override
            public long defaultBlockSize() {
                return 0;
            }
        };
    }

    /** It can read only pages in zstd. */
    static ParquetFileReader open(InputFile file) throws IOException {
        return ParquetFileReader.open(
                new org.apache.iceberg.shaded.org.apache.parquet.io.InputFile() {
                    @Override
                    public long getLength() {
                        return file.getLength();
                    }

                    @Override
                    public SeekableInputStream newStream() {
                        org.apache.iceberg.io.SeekableInputStream in = file.newStream();
                        return new DelegatingSeekableInputStream(in) {
                            @Override
                            public long getPos() throws IOException {
                                return in.getPos();
                            }

                            @Override
                            public void seek(long position) throws IOException {
                                in.seek(position);
                            }
                        };
                    }
                },
                ParquetReadOptions.builder(new PlainParquetConfiguration())
                        .withCodecFactory(new ZstdPages())
                        .usePageChecksumVerification()
                        .build());
    }
}
