package org.rhythmdesk.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.rhythmdesk.io.edf.EdfWriter;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.text.CsvWriter;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.io.wfdb.WfdbWriter;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.UserException;

/** Writes signals and beats, in the format that a file's extension names. */
public final class Exports {
    private Exports() {}

    /**
     * Returns whether {@link #signals} knows the file's extension, in any letter case. The file system is not
     * consulted.
     */
    public static boolean canWriteSignals(Path file) {
        return Set.of("csv", "edf", "hea").contains(FileNames.extension(file));
    }

    /**
     * Returns whether {@link #beats} knows the file's extension, in any letter case. The file system is not consulted.
     */
    public static boolean canWriteBeats(Path file) {
        return Set.of("csv", "atr", "qrs").contains(FileNames.extension(file));
    }

    /**
     * Writes leads to a file, whole or not at all. A file that exists is replaced, so call {@link #requireApart} first.
     *
     * @param file a {@code .csv}, {@code .edf} or {@code .hea} file; the last gets a {@code .dat} beside it
     * @param leads at least one, all of the same rate and length
     * @param facts written to EDF and WFDB headers, but never the patient's name or birth date
     * @throws UserException if the extension is another, the values are too large for EDF, or the file cannot be
     *     written
     */
    public static void signals(Path file, List<Lead> leads, EpisodeFacts facts) throws UserException {
        switch (FileNames.extension(file)) {
            case "csv" -> CsvWriter.writeSignals(file, leads);
            case "edf" -> EdfWriter.write(file, leads, facts);
            case "hea" -> WfdbWriter.write(file, leads, facts, List.of());
            default -> throw new UserException(file, "signals can be written as .csv, .edf or .hea");
        }
    }

    /**
     * Writes beats to a file, whole or not at all. A file that exists is replaced.
     *
     * @param file a {@code .csv} file, or an {@code .atr} or {@code .qrs} file of WFDB annotations
     * @param beats the beats, of which there may be none
     * @param rateHz the rate in whose samples WFDB annotations count time; CSV does not use it
     * @throws UserException if the extension is another, or the file cannot be written
     */
    public static void beats(Path file, Beats beats, double rateHz) throws UserException {
        switch (FileNames.extension(file)) {
            case "csv" -> CsvWriter.writeBeats(file, beats);
            case "atr", "qrs" -> AnnotationFile.write(file, AnnotationFile.of(beats), rateHz);
            default -> throw new UserException(file, "beats can be written as .csv, .atr or .qrs");
        }
    }

    /**
     * Refuses an output that would replace the input, or one of the files that belong to it. Links are followed.
     *
     * @param input a recording, by any of its files
     * @param output the file that is about to be written; it need not exist
     * @throws UserException if writing the output would replace part of the input, or the input cannot be read
     */
    public static void requireApart(Path input, Path output) throws UserException {
        try {
            Format format = Formats.of(input);
            Path main = format.main(input);
            List<Path> own = Recordings.filesOf(format, main);
            List<Path> written = FileNames.extension(output).equals("hea")
                    ? List.of(output, WfdbWriter.dataFile(output))
                    : List.of(output);
            for (Path target : written) {
                for (Path original : own) {
                    if (Files.exists(target) && Files.exists(original) && Files.isSameFile(target, original)) {
                        throw new UserException(target, "it is part of the input; write to another name");
                    }
                }
            }
        } catch (IOException e) {
            throw new UserException(input, e);
        }
    }
}
