package org.rhythmdesk.io.edf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.task.UserException;

/**
 * The header of an EDF or BDF file.
 *
 * @param statedRecords negative while the file is still being recorded
 * @param records how many whole data records the file holds, up to the stated number
 */
record EdfHeader(
        int sampleBytes,
        boolean discontinuous,
        long statedRecords,
        long records,
        double recordSeconds,
        long recordBytes,
        long dataOffset,
        List<Signal> signals,
        EpisodeFacts facts) {
    static final int BLOCK = 256;
    private static final int[] FIELD_WIDTHS = {16, 80, 8, 8, 8, 8, 8, 80, 8};
    private static final long MOST_RECORD_BYTES = 256 << 20;

    /** One signal, which starts {@code offsetBytes} into each data record. */
    record Signal(
            String label,
            String unit,
            double physicalMin,
            double physicalMax,
            double digitalMin,
            double digitalMax,
            int samplesPerRecord,
            int offsetBytes) {
        boolean holdsAnnotations() {
            return label.equalsIgnoreCase("EDF Annotations") || label.equalsIgnoreCase("BDF Annotations");
        }

        /** Physical units per digital step; not finite or zero where the ranges are degenerate. */
        double gain() {
            return (physicalMax - physicalMin) / (digitalMax - digitalMin);
        }

        boolean isScaled() {
            return Double.isFinite(gain()) && gain() != 0;
        }
    }

    static EdfHeader read(Path file) throws IOException, UserException {
        byte[] bytes = TextDecoding.head(file, BLOCK);
        double stated = bytes.length < BLOCK ? Double.NaN : number(text(bytes, 252, 4));
        if (!(stated >= 0)) {
            throw new UserException(file, "its EDF header is damaged or cut off");
        }
        int count = (int) stated;
        Limits.checkChannels(file, count);
        bytes = TextDecoding.head(file, BLOCK * (count + 1));
        if (bytes.length < BLOCK * (count + 1)) {
            throw new UserException(file, "it ends inside its header");
        }
        int sampleBytes = bytes[0] == (byte) 0xFF ? 3 : 2;
        List<Signal> signals = new ArrayList<>();
        long recordBytes = 0;
        for (int i = 0; i < count; i++) {
            String[] field = new String[FIELD_WIDTHS.length];
            for (int f = 0, at = BLOCK; f < field.length; at += FIELD_WIDTHS[f++] * count) {
                field[f] = text(bytes, at + FIELD_WIDTHS[f] * i, FIELD_WIDTHS[f]);
            }
            double perRecord = number(field[8]);
            if (!(perRecord >= 0)
                    || perRecord != Math.rint(perRecord)
                    || recordBytes + perRecord * sampleBytes > MOST_RECORD_BYTES) {
                throw new UserException(file, "its header gives signal " + i + " an impossible number of samples");
            }
            signals.add(new Signal(
                    field[0],
                    field[2],
                    number(field[3]),
                    number(field[4]),
                    number(field[5]),
                    number(field[6]),
                    (int) perRecord,
                    (int) recordBytes));
            recordBytes += (long) perRecord * sampleBytes;
        }
        double statedRecords = number(text(bytes, 236, 8));
        // The header's own length is often wrong, so a longer one counts only where the file's size agrees with it.
        double statedOffset = number(text(bytes, 184, 8));
        long dataOffset = statedOffset > bytes.length
                        && statedRecords > 0
                        && statedOffset + statedRecords * recordBytes == Files.size(file)
                ? (long) statedOffset
                : bytes.length;
        long present = recordBytes == 0 ? 0 : (Files.size(file) - dataOffset) / recordBytes;
        return new EdfHeader(
                sampleBytes,
                text(bytes, 192, 44).matches("[EB]DF\\+D.*"),
                statedRecords > 0 ? (long) statedRecords : -1,
                statedRecords > 0 ? Math.min(present, (long) statedRecords) : present,
                number(text(bytes, 244, 8)),
                recordBytes,
                dataOffset,
                signals,
                facts(bytes));
    }

    /** EDF+ structures the patient and recording fields. In plain EDF the patient field is free text, often a name. */
    private static EpisodeFacts facts(byte[] bytes) {
        String patientText = text(bytes, 8, 80);
        String[] patient = patientText.split(" +", -1);
        String[] recording = text(bytes, 88, 80).split(" +", -1);
        boolean structured = patient.length >= 4 && patient[1].matches("[MFX]");
        boolean dated = recording[0].equals("Startdate") && recording.length > 1;
        LocalDate date = dated ? Dates.date(recording[1]) : null;
        if (date == null && !(dated && recording[1].equals("X"))) {
            date = shortDate(text(bytes, 168, 8));
        }
        return new EpisodeFacts(
                structured ? known(patient[0]) : null,
                structured ? spaced(known(patient[3])) : known(patientText),
                structured ? Dates.date(patient[2]) : null,
                Dates.at(date, Dates.time(text(bytes, 176, 8).replace('.', ':'))),
                null,
                null,
                dated && recording.length > 4 ? spaced(known(recording[4])) : null);
    }

    /** Two-digit years run from 1985, and 01.01.85 stands for an unknown date. */
    private static @Nullable LocalDate shortDate(String text) {
        Matcher date = Pattern.compile("(\\d\\d)\\D(\\d\\d)\\D(\\d\\d)").matcher(text);
        if (!date.matches() || text.equals("01.01.85")) {
            return null;
        }
        int year = Integer.parseInt(date.group(3));
        return Dates.of(
                year + (year < 85 ? 2000 : 1900), Integer.parseInt(date.group(2)), Integer.parseInt(date.group(1)));
    }

    private static @Nullable String known(String field) {
        return field.matches("[X ]*") ? null : field;
    }

    private static @Nullable String spaced(@Nullable String field) {
        return field == null ? null : field.replace('_', ' ');
    }

    private static String text(byte[] bytes, int from, int length) {
        byte[] field = Arrays.copyOfRange(bytes, from, from + length);
        for (int i = 0; i < length; i++) {
            field[i] = field[i] == 0 ? (byte) ' ' : field[i];
        }
        // The micro sign of Shift JIS, which is two bytes that Windows-1252 reads as other letters.
        return TextDecoding.decode(field).replace("ƒÊ", "µ").strip();
    }

    private static double number(String text) {
        try {
            return Double.parseDouble(text.replace(',', '.'));
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
