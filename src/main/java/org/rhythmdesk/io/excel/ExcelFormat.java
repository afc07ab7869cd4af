package org.rhythmdesk.io.excel;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.io.source.format.MultipartFormat;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.text.TextFormat;
import org.rhythmdesk.task.UserException;

/** Reads each sheet of a workbook that holds a recording, by the rules for text. */
public final class ExcelFormat implements MultipartFormat {
    @Override
    public boolean recognises(Path file, byte[] head) {
        return Workbook.isWorkbook(file, head);
    }

    @Override
    public List<Part> parts(Path file) throws IOException, UserException {
        List<Part> parts = new ArrayList<>();
        for (String sheet : Workbook.sheets(file)) {
            Part part = warnings -> TextFormat.open(file, sheet, warnings);
            if (!sheet.isBlank() && mayBeRecording(part)) {
                parts.add(part);
            }
        }
        if (parts.isEmpty()) {
            throw new NotARecordingException(file, "none of its sheets holds a recording");
        }
        return parts;
    }

    private static boolean mayBeRecording(Part sheet) throws IOException {
        try {
            sheet.open(warning -> {});
            return true;
        } catch (UserException e) {
            return !(e instanceof NotARecordingException);
        }
    }
}
