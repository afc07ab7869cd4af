package org.rhythmdesk.io.numpy;

import static org.rhythmdesk.recording.Warning.Kind.LEFT_OUT;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.Zips;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.variables.VariableSignals;
import org.rhythmdesk.io.variables.Variables;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads NumPy's files. The names of an archive's arrays say what they are, as those of MATLAB's variables do. */
public final class NumpyFormat implements Format {
    private static final String SUFFIX = ".npy";

    @Override
    public boolean recognises(Path file, byte[] head) {
        if (new String(head, StandardCharsets.ISO_8859_1).startsWith(NpyArray.MAGIC)) {
            return true;
        }
        List<String> names = Zips.names(file, head);
        // A zipped folder of .npy files is an archive of recordings, so the extension has to tell the two apart.
        return !names.isEmpty()
                && names.stream().allMatch(name -> name.endsWith(SUFFIX))
                && !FileNames.extension(file).equals("zip");
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        Variables variables = new Variables();
        List<String> unread = new ArrayList<>();
        if (Zips.isZip(TextDecoding.head(file, 4))) {
            try (ZipFile zip = Zips.open(file)) {
                Limits.checkHeld(file, Zips.checkedSize(file, zip));
                for (ZipEntry entry : Collections.list(zip.entries())) {
                    String name = entry.getName().substring(0, entry.getName().length() - SUFFIX.length());
                    try (InputStream in = zip.getInputStream(entry)) {
                        Optional.ofNullable(NpyArray.read(file, name, in, entry.getSize(), variables))
                                .ifPresent(why -> unread.add("array " + name + " " + why));
                    }
                }
            }
        } else {
            try (InputStream in = Files.newInputStream(file)) {
                Optional.ofNullable(NpyArray.read(file, "signal", in, Files.size(file), variables))
                        .ifPresent(why -> unread.add("array " + why));
            }
        }
        List<Channel> channels = VariableSignals.of(file, variables, warnings);
        if (!unread.isEmpty() && channels.isEmpty()) {
            throw new UserException(
                    file, "its " + unread.get(0) + "; save one recording as plain numbers, samples by leads");
        }
        unread.forEach(array -> warnings.accept(LEFT_OUT.because("The " + array + ", so it was left out")));
        return new SignalFile(file, channels, EpisodeFacts.NONE);
    }
}
