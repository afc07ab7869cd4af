package org.rhythmdesk.io.pdf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSObjectKey;
import org.apache.pdfbox.cos.COSStream;
import org.apache.pdfbox.filter.FilterFactory;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.apache.pdfbox.pdmodel.encryption.InvalidPasswordException;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.task.UserException;

/** Opens a PDF within the limits, and turns whatever a damaged one causes into a refusal. */
final class SafePdf {
    private static final long MOST_STREAM_BYTES = 256 << 20;
    private static final long MOST_DECODED_BYTES = 4L << 30;
    private static final Set<String> PLAIN_FILTERS = Set.of(
            "FlateDecode",
            "Fl",
            "LZWDecode",
            "LZW",
            "RunLengthDecode",
            "RL",
            "ASCII85Decode",
            "A85",
            "ASCIIHexDecode",
            "AHx");

    interface Reading<T> {
        T from(PDDocument document) throws IOException, UserException;
    }

    /** Carries a refusal through PDFBox, which passes over checked failures within a page. */
    static final class BeyondLimit extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final UserException refusal;

        BeyondLimit(UserException refusal) {
            super(refusal);
            this.refusal = refusal;
        }
    }

    private SafePdf() {}

    /** @param forDisplay whether fonts that the PDF lacks are worth a search of this computer */
    static <T> T read(Path file, byte[] content, boolean forDisplay, Reading<T> reading) throws UserException {
        boolean intact = inflatesWithinLimits(file, content);
        SubstituteFonts.searchSystem(forDisplay);
        try (PDDocument document = Loader.loadPDF(content)) {
            Limits.checkPages(file, document.getNumberOfPages());
            // PDFBox would draw whatever a damaged stream yields, and that is a wrong trace.
            if (!intact && !forDisplay && !document.isEncrypted()) {
                throw new IOException("A compressed stream is damaged");
            }
            checkOtherStreams(file, document);
            return reading.from(document);
        } catch (InvalidPasswordException locked) {
            throw new UserException(file, "it is a PDF that needs a password; save it again without one");
        } catch (BeyondLimit beyond) {
            throw beyond.refusal;
        } catch (IOException | RuntimeException | StackOverflowError damage) {
            throw new UserException(file + ": it is a PDF, but damaged or cut short; ask for it again", damage);
        } finally {
            SubstituteFonts.searchSystem(true);
        }
    }

    /** PDFBox inflates some streams as it opens a file, so they are measured before that, straight from the bytes. Returns false if one of them breaks off. */
    private static boolean inflatesWithinLimits(Path file, byte[] content) throws UserException {
        boolean intact = true;
        byte[] mark = "stream".getBytes(StandardCharsets.US_ASCII);
        byte[] sink = new byte[1 << 16];
        Inflater inflater = new Inflater();
        long total = 0;
        try {
            for (int at = 0; at + mark.length + 2 < content.length; at++) {
                if (content[at] == 's' && Arrays.equals(content, at, at + mark.length, mark, 0, mark.length)) {
                    int start = at + mark.length + (content[at + mark.length] == '\r' ? 2 : 1);
                    inflater.reset();
                    inflater.setInput(content, start, content.length - start);
                    long size = inflatedSize(inflater, sink);
                    total += size;
                    // Bytes in another encoding fail at once, if they seem to inflate at all.
                    intact &= inflater.finished() || inflater.getBytesWritten() < 200;
                    if (size > MOST_STREAM_BYTES || total > MOST_DECODED_BYTES) {
                        throw tooLarge(file);
                    }
                }
            }
            return intact;
        } finally {
            inflater.end();
        }
    }

    private static long inflatedSize(Inflater inflater, byte[] sink) {
        long size = 0;
        try {
            for (int count = 1; count > 0 && size <= MOST_STREAM_BYTES; size += count) {
                count = inflater.inflate(sink);
            }
            return size;
        } catch (DataFormatException otherEncoding) {
            return size;
        }
    }

    /** Measures the streams that are encrypted, or encoded otherwise than once with Flate. */
    private static void checkOtherStreams(Path file, PDDocument document) {
        for (COSObjectKey key :
                List.copyOf(document.getDocument().getXrefTable().keySet())) {
            if (document.getDocument().getObjectFromPool(key).getObject() instanceof COSStream stream) {
                List<COSName> filters = new PDStream(stream).getFilters();
                if (document.isEncrypted() || !filters.equals(List.of(COSName.FLATE_DECODE))) {
                    decode(file, stream, filters);
                }
            }
        }
    }

    private static void decode(Path file, COSStream stream, List<COSName> filters) {
        try (InputStream raw = stream.createRawInputStream()) {
            InputStream encoded = raw;
            for (int i = 0;
                    i < filters.size() && PLAIN_FILTERS.contains(filters.get(i).getName());
                    i++) {
                ByteArrayOutputStream decoded = new ByteArrayOutputStream() {
                    @Override
                    public synchronized void write(int value) {
                        write(new byte[] {(byte) value}, 0, 1);
                    }

                    @Override
                    public synchronized void write(byte[] bytes, int from, int length) {
                        if (count + (long) length > MOST_STREAM_BYTES) {
                            throw new BeyondLimit(tooLarge(file));
                        }
                        super.write(bytes, from, length);
                    }
                };
                FilterFactory.INSTANCE.getFilter(filters.get(i)).decode(encoded, decoded, stream, i);
                encoded = new ByteArrayInputStream(decoded.toByteArray());
            }
        } catch (IOException damaged) {
            System.getLogger(SafePdf.class.getName())
                    .log(System.Logger.Level.DEBUG, "A stream of a PDF is damaged; it may not be needed");
        }
    }

    private static UserException tooLarge(Path file) {
        return new UserException(
                file,
                "it is a PDF that unpacks to more than the limit of " + (MOST_STREAM_BYTES >> 20)
                        + " MB in one stream, or " + (MOST_DECODED_BYTES >> 30) + " GB in all");
    }
}
