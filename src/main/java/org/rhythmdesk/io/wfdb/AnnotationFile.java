package org.rhythmdesk.io.wfdb;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.task.UserException;

/** Reads and writes annotations in the MIT format. */
public final class AnnotationFile {
    /** Each mnemonic stands at its code. */
    private static final String SYMBOLS = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

    private static final String RESOLUTION = "## time resolution: ";
    private static final int SKIP = 59;
    private static final int AUX = 63;
    private static final int LONGEST_STEP = 1023;
    private static final long MOST_BYTES = 64 << 20;

    private AnnotationFile() {}

    /**
     * Reads a file, in order of time.
     *
     * @param rateHz the rate in which it counts time, unless it or a header beside it states one
     */
    public static List<Annotation> read(Path file, double rateHz) throws UserException {
        try {
            if (Files.size(file) > MOST_BYTES) {
                throw new UserException(file, "it is too large for an annotation file");
            }
            byte[] bytes = Files.readAllBytes(ProtectedFiles.input(file));
            // Every annotation file ends in zeros, and the commonest beat's code is a control character.
            if (bytes.length > 2 && bytes[bytes.length - 1] != 0 && TextDecoding.isText(bytes)) {
                throw new UserException(file, "it is text, and no WFDB annotation file");
            }
            ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
            return parse(in, WfdbFormat.frameRateBeside(file).orElse(rateHz));
        } catch (IOException e) {
            throw new UserException(file, e);
        }
    }

    private static List<Annotation> parse(ByteBuffer in, double defaultRateHz) {
        List<Annotation> annotations = new ArrayList<>();
        double ticksPerSecond = defaultRateHz;
        long ticks = 0;
        while (in.remaining() >= 2) {
            int word = in.getShort() & 0xFFFF;
            int code = word >> 10;
            int value = word & LONGEST_STEP;
            if (word == 0 || code == SKIP && in.remaining() < 4 || code == AUX && in.remaining() < value + value % 2) {
                break;
            } else if (code == SKIP) {
                ticks += in.getShort() << 16 | in.getShort() & 0xFFFF;
            } else if (code == AUX) {
                byte[] bytes = new byte[value + value % 2];
                in.get(bytes);
                String note = new String(bytes, 0, value, StandardCharsets.UTF_8).replace("\0", "");
                Annotation noted = annotations.isEmpty() ? null : annotations.remove(annotations.size() - 1);
                if (note.matches(RESOLUTION + "[1-9]\\d*(\\.\\d*)?")) {
                    ticksPerSecond = Double.parseDouble(note.substring(RESOLUTION.length()));
                } else if (noted != null) {
                    annotations.add(new Annotation(noted.seconds(), noted.symbol(), note));
                }
            } else if (code < SKIP) {
                ticks += value;
                if (code > 0) {
                    annotations.add(new Annotation(
                            ticks / ticksPerSecond, code < SYMBOLS.length() ? SYMBOLS.charAt(code) : ' ', ""));
                }
            }
        }
        annotations.sort(Comparator.comparingDouble(Annotation::seconds));
        return annotations;
    }

    public static Beats beatsOf(List<Annotation> annotations) {
        List<Annotation> beats = annotations.stream().filter(Annotation::isBeat).toList();
        return Beats.of(beats.stream().mapToDouble(Annotation::seconds).toArray())
                .withTypes(i -> beats.get(i).beatType());
    }

    /**
     * Gives each beat the symbol of its type. If no beat has a type, all are {@code N}, which is what WFDB's own
     * detectors write.
     */
    public static List<Annotation> of(Beats beats) {
        boolean typed = beats.ofType(BeatType.UNKNOWN).count() < beats.count();
        return IntStream.range(0, beats.count())
                .mapToObj(i -> new Annotation(
                        beats.seconds()[i],
                        !typed ? 'N' : beats.types()[i] == BeatType.PACED ? '/' : beats.types()[i].letter(),
                        ""))
                .toList();
    }

    /** Writes annotations, in any order, with times rounded to samples at a rate that the file states. */
    public static void write(Path file, List<Annotation> annotations, double rateHz) throws UserException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        word(out, SYMBOLS.indexOf('"') << 10);
        note(out, RESOLUTION + WfdbWriter.plain(rateHz));
        long ticks = 0;
        for (Annotation annotation : annotations.stream()
                .sorted(Comparator.comparingDouble(Annotation::seconds))
                .toList()) {
            int code = SYMBOLS.indexOf(annotation.symbol());
            if (code <= 0) {
                throw new IllegalArgumentException("WFDB has no annotation " + annotation.symbol());
            }
            long step = Math.round(annotation.seconds() * rateHz) - ticks;
            ticks += step;
            if (step > LONGEST_STEP || step < 0) {
                word(out, SKIP << 10);
                word(out, (int) (step >> 16));
                word(out, (int) step);
                step = 0;
            }
            word(out, code << 10 | (int) step);
            note(out, annotation.note());
        }
        word(out, 0);
        WholeFile.write(file, out::writeTo);
    }

    private static void note(ByteArrayOutputStream out, String note) {
        byte[] bytes = note.getBytes(StandardCharsets.UTF_8);
        int length = Math.min(255, bytes.length);
        if (length > 0) {
            word(out, AUX << 10 | length);
            out.writeBytes(Arrays.copyOf(Arrays.copyOf(bytes, length), length + length % 2));
        }
    }

    private static void word(ByteArrayOutputStream out, int word) {
        out.write(word);
        out.write(word >> 8);
    }
}
