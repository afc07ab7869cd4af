package org.rhythmdesk.io.source.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.task.UserException;

/** A format whose traces are printed, so that their scale and order may need the user's word. */
public interface DocumentFormat extends MultipartFormat {
    @Override
    List<Part> parts(Path file, Function<String, PaperSettings> settingsByLayout) throws IOException, UserException;

    @Override
    default List<Part> parts(Path file) throws IOException, UserException {
        return parts(file, layout -> PaperSettings.NONE);
    }
}
