package org.rhythmdesk.io.matlab;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.variables.VariableSignals;
import org.rhythmdesk.io.variables.Variables;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads the numeric vectors and matrices of a MAT file, inside structs and cells too, and EEGLAB's data sets. */
public final class MatlabFormat implements Format {
    @Override
    public boolean recognises(Path file, byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).matches("(?s)MATLAB \\d\\.\\d MAT-file.*")
                || !main(file).equals(file);
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        Path main = main(file);
        boolean hdf5 = new String(TextDecoding.head(main, 10), StandardCharsets.ISO_8859_1).equals("MATLAB 7.3");
        Variables variables = hdf5 ? Mat73Variables.read(main) : Mat5Variables.read(main);
        Optional<Eeglab> eeglab = Eeglab.in(main, variables);
        return new SignalFile(
                main,
                eeglab.isPresent() ? eeglab.get().channels(warnings) : VariableSignals.of(main, variables, warnings),
                EpisodeFacts.NONE);
    }

    @Override
    public Path main(Path file) {
        return FileNames.extension(file).equals("fdt")
                ? FileNames.sibling(file, "set").orElse(file)
                : file;
    }

    @Override
    public List<Path> companions(Path file) {
        return FileNames.extension(file).equals("set")
                ? FileNames.sibling(file, "fdt").stream().toList()
                : List.of();
    }
}
