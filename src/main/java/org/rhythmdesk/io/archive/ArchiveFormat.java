package org.rhythmdesk.io.archive;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.Zips;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.MultipartFormat;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads a gzip or ZIP file as the folder that it unpacks to. Each episode of each recording in it is a part. */
public final class ArchiveFormat implements MultipartFormat {
    /** Finds the format of a file. */
    @FunctionalInterface
    public interface Recognition {
        Format of(Path file) throws IOException, UserException;
    }

    private final Recognition formats;
    private final Function<Path, List<Path>> recordingsIn;

    /** Takes the means to find the recordings in a folder and their formats, since a member may be in any format. */
    public ArchiveFormat(Recognition formats, Function<Path, List<Path>> recordingsIn) {
        this.formats = formats;
        this.recordingsIn = recordingsIn;
    }

    @Override
    public boolean recognises(Path file, byte[] head) {
        return Zips.isZip(head) || head.length > 2 && head[0] == 0x1F && head[1] == (byte) 0x8B && head[2] == 8;
    }

    @Override
    public List<Part> parts(Path file) throws IOException, UserException {
        return parts(file, layout -> PaperSettings.NONE);
    }

    @Override
    public List<Part> parts(Path file, Function<String, PaperSettings> settingsByLayout)
            throws IOException, UserException {
        if (isOfficeDocument(file)) {
            throw new NotARecordingException(file, "it is an office document; save its samples as .xlsx or CSV");
        }
        Unpacked unpacked = new Unpacked(file, this::isArchive);
        unpacked.hold(this);
        try {
            List<Part> parts = new ArrayList<>();
            for (Path member : recordingsIn.apply(unpacked.folder())) {
                List<Part> all = partsOf(member, settingsByLayout);
                List<Part> episodes = all.stream()
                        .filter(part -> part.transmission().isEmpty())
                        .toList();
                all.stream().filter(part -> part.transmission().isPresent()).forEach(parts::add);
                for (int i = 0; i < episodes.size(); i++) {
                    Part part = new Member(unpacked, episodes.get(i), episodes.size() > 1 ? "-" + (i + 1) : "");
                    unpacked.hold(part);
                    parts.add(part);
                }
            }
            if (parts.isEmpty()) {
                throw new NotARecordingException(file, "it is an archive that holds no recording");
            }
            return parts;
        } finally {
            unpacked.release(this);
        }
    }

    /** A member that cannot be read is a part all the same, which tells the cause when it is opened. */
    private List<Part> partsOf(Path member, Function<String, PaperSettings> settingsByLayout) {
        try {
            return formats.of(member).parts(member, settingsByLayout);
        } catch (NotARecordingException somethingElse) {
            return List.of();
        } catch (IOException | UserException failure) {
            return List.of(warnings -> {
                throw failure instanceof IOException cause ? new UserException(member, cause) : (UserException) failure;
            });
        }
    }

    private boolean isArchive(Path member) {
        try {
            return recognises(member, TextDecoding.head(member, 4))
                    && formats.of(member) instanceof ArchiveFormat
                    && !isOfficeDocument(member);
        } catch (IOException | UserException e) {
            return false;
        }
    }

    private static boolean isOfficeDocument(Path file) throws IOException {
        List<String> names = Zips.names(file, TextDecoding.head(file, 4));
        return names.contains("[Content_Types].xml") || names.contains("mimetype");
    }

    private record Member(Unpacked unpacked, Part inner, String suffix) implements Part {
        @Override
        public SignalFile open(Consumer<Warning> warnings) throws IOException, UserException {
            unpacked.hold(this);
            SignalFile file = inner.open(warnings);
            return file.name() != null ? file : file.withName(FileNames.stem(file.main()) + suffix);
        }

        @Override
        public void release() {
            unpacked.release(this);
        }

        @Override
        public String shown(String message) {
            return unpacked.shown(message);
        }
    }
}
