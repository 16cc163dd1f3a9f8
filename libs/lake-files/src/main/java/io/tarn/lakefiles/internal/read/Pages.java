package io.tarn.lakefiles.internal.read;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import java.util.zip.CRC32;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Opens the pages of one column chunk: it verifies and decompresses one at a time, and keeps the dictionary. */
final class Pages {
    private static final int MAX_PAGE_BYTES = 64 << 20;
    private static final int MAX_PAGE_VALUES = 1 << 23;

    /** A page's header, and where its body lies. */
    record Header(PageHeader fields, ByteRange body) {
        /** Nulls included; 0 for a page that holds no data. */
        int count() {
            return fields.isSetData_page_header_v2()
                    ? fields.getData_page_header_v2().getNum_values()
                    : fields.isSetData_page_header()
                            ? fields.getData_page_header().getNum_values()
                            : 0;
        }
    }

    /** An open data page, valid until the next is opened. Levels that the column cannot have are empty. */
    record Data(Input repetitions, Input definitions, Encoding encoding, Input values) {}

    private final ColumnChunk chunk;
    private final FileBytes bytes;
    private final Function<byte[], ?> converter;
    private byte[] stored = {};
    private byte[] plain = {};
    private @Nullable Header dictionaryPage;
    private long @Nullable [] dictionary;

    private Object[] dictionaryTexts = {};

    /** What the open page's values are positions in: the dictionary's texts, or the page's own. */
    private Object[] texts = {};

    Pages(ColumnChunk chunk, FileBytes bytes, Function<byte[], ?> converter) {
        if (chunk.column().kind() == Column.Kind.OTHER) {
            throw new UnsupportedFileException(
                    "the type of the column " + chunk.column().name());
        }
        this.chunk = chunk;
        this.bytes = bytes;
        this.converter = converter;
    }

    /** Reads the header of the first page in a range. A dictionary's is remembered for the pages that need it. */
    Header header(ByteRange range) {
        CorruptFileException.check(range.length() > 0, "a column's pages end before its rows do");
        ThriftInput in = new ThriftInput(bytes, range);
        PageHeader fields = in.parse("a page's header", Util::readPageHeader);
        Header header =
                new Header(fields, new ByteRange(in.position(), in.position() + fields.getCompressed_page_size()));
        CorruptFileException.check(
                header.body.liesWithin(range)
                        && header.fields.getUncompressed_page_size() >= 0
                        && header.count() >= 0
                        && header.count() <= chunk.values(),
                "a page does not fit its column");
        if (Math.max(header.body.length(), header.fields.getUncompressed_page_size()) > MAX_PAGE_BYTES
                || header.count() > MAX_PAGE_VALUES) {
            throw new UnsupportedFileException("a page of more than 64 MiB");
        }
        if (header.fields.isSetDictionary_page_header()) {
            dictionaryPage = header;
        }
        return header;
    }

    Data open(Header header) {
        Column column = chunk.column();
        if (header.fields.isSetData_page_header_v2()) {
            DataPageHeaderV2 fields = header.fields.getData_page_header_v2();
            readDictionaryFor(fields.getEncoding());
            Input body = load(header);
            Input repetitions = body.slice(fields.getRepetition_levels_byte_length());
            Input definitions = body.slice(fields.getDefinition_levels_byte_length());
            int length = header.fields.getUncompressed_page_size() - repetitions.remaining() - definitions.remaining();
            boolean compressed = !fields.isSetIs_compressed() || fields.isIs_compressed();
            return new Data(
                    repetitions, definitions, fields.getEncoding(), compressed ? decompress(body, length) : body);
        }
        DataPageHeader fields = header.fields.getData_page_header();
        readDictionaryFor(fields.getEncoding());
        Input body = decompress(load(header), header.fields.getUncompressed_page_size());
        Input repetitions = levels(body, column.maxRepetition(), fields.getRepetition_level_encoding());
        Input definitions = levels(body, column.maxDefinition(), fields.getDefinition_level_encoding());
        return new Data(repetitions, definitions, fields.getEncoding(), body);
    }

    private static Input levels(Input body, int highest, Encoding encoding) {
        if (highest > 0 && encoding != Encoding.RLE) {
            throw new UnsupportedFileException("levels in the obsolete encoding " + encoding);
        }
        return highest > 0 ? body.counted() : body.slice(0);
    }

    /** The open page's values. Those of text are positions for {@link #text}. */
    Numbers values(Data page, int count) {
        if (count == 0) {
            return new PlainNumbers(page.values, 0, Long.SIZE);
        }
        if (usesDictionary(page.encoding)) {
            texts = dictionaryTexts;
            return new DictionaryNumbers(
                    new RunReader(page.values, page.values.unsignedByte()), requireNonNull(dictionary));
        }
        if (chunk.column().kind() != Column.Kind.TEXT) {
            return Numbers.open(page.encoding, chunk.column().kind(), page.values, count);
        }
        texts = Texts.decode(page.encoding, page.values, count, converter);
        return new Positions();
    }

    Object text(long position) {
        return texts[(int) position];
    }

    private static boolean usesDictionary(Encoding encoding) {
        return encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY;
    }

    private void readDictionaryFor(Encoding encoding) {
        if (dictionary != null || !usesDictionary(encoding)) {
            return;
        }
        if (dictionaryPage == null) {
            throw new CorruptFileException("a page needs a dictionary that its column lacks");
        }
        int count = dictionaryPage.fields.getDictionary_page_header().getNum_values();
        Input body = decompress(load(dictionaryPage), dictionaryPage.fields.getUncompressed_page_size());
        CorruptFileException.check(
                count >= 0 && count <= body.remaining(), "a dictionary is shorter than its header says");
        long[] entries = new long[count];
        if (chunk.column().kind() == Column.Kind.TEXT) {
            dictionaryTexts = Texts.decode(Encoding.PLAIN, body, count, converter);
            new Positions().read(entries, 0, count);
        } else {
            Numbers.open(Encoding.PLAIN, chunk.column().kind(), body, count).read(entries, 0, count);
        }
        dictionary = entries;
    }

    private Input load(Header header) {
        int length = (int) header.body.length();
        stored = withRoomFor(stored, length);
        bytes.copy(header.body.start(), stored, 0, length);
        if (header.fields.isSetCrc()) {
            CRC32 checksum = new CRC32();
            checksum.update(stored, 0, length);
            CorruptFileException.check(
                    (int) checksum.getValue() == header.fields.getCrc(), "a page fails its checksum");
        }
        return new Input(stored, 0, length);
    }

    private Input decompress(Input body, int plainLength) {
        CorruptFileException.check(plainLength >= 0, "a page's levels are longer than the page");
        if (chunk.codec() == CompressionCodec.UNCOMPRESSED) {
            return body;
        }
        plain = withRoomFor(plain, plainLength);
        if (plainLength > 0) {
            int length = body.remaining();
            Codecs.decompress(chunk.codec(), body.bytes(), body.take(length), length, plain, plainLength);
        }
        return new Input(plain, 0, plainLength);
    }

    /** It leaves some room, since a column's pages differ a little in length. */
    private static byte[] withRoomFor(byte[] buffer, int length) {
        return buffer.length >= length + Input.PADDING ? buffer : new byte[length + length / 16 + Input.PADDING];
    }

    /** Counts up from 0. */
    private static final class Positions extends Numbers {
        private int next;

        @Override
        void skip(int count) {
            next += count;
        }

        @Override
        void read(long[] out, int at, int count) {
            for (int i = at; i < at + count; i++) {
                out[i] = next++;
            }
        }
    }
}
