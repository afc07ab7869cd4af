package org.rhythmdesk.io.wfdb;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.Zips;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Opens a WFDB record by any of its files. */
public final class WfdbFormat implements Format {
    private static final Pattern OWN_EXTENSIONS = Pattern.compile("dat|d\\d+|atr|qrs");
    private static final Pattern ANNOTATORS = Pattern.compile("atr|qrs|xws|ari|ecg|rhy");

    @Override
    public boolean recognises(Path file, byte[] head) {
        String extension = FileNames.extension(file);
        // An uncompressed ZIP starts with the text of its first member, which can be a header.
        return extension.equals("hea")
                || !Zips.isZip(head) && Header.looksLike(TextDecoding.decode(head))
                || headerOf(file).isPresent();
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        Header header = Header.read(main(file));
        List<Channel> channels = new ArrayList<>();
        if (!header.segments().isEmpty()) {
            channels.addAll(new SegmentedRecord(header, warnings).channels());
        }
        for (int i = 0; i < header.signals().size(); i++) {
            Header.Signal signal = header.signals().get(i);
            int index = i;
            double rateHz = header.frameRateHz() * signal.samplesPerFrame();
            channels.add(new Channel(
                    signal.name(),
                    rateHz,
                    signal.unit(),
                    enough -> new Channel.Samples(
                            rateHz,
                            signal.isStored() ? new StoredSignal(header, index, warnings).read(enough) : new float[0]),
                    () -> signal.isStored() ? new StoredSignal(header, index, warning -> {}).length() : 0));
        }
        EpisodeFacts dated = new EpisodeFacts(null, null, null, header.start(), null, null, null);
        return new SignalFile(header.file(), channels, dated.orElse(FactFields.ofLines(header.comments(), warnings)));
    }

    @Override
    public Path main(Path file) {
        return FileNames.extension(file).equals("hea") ? file : headerOf(file).orElse(file);
    }

    @Override
    public List<Path> companions(Path file) throws IOException, UserException {
        if (!FileNames.extension(file).equals("hea")) {
            return List.of();
        }
        Header header = Header.read(file);
        List<String> names = new ArrayList<>();
        header.signals().forEach(signal -> names.add(signal.fileName()));
        header.segments().forEach(segment -> names.add(segment.name() + ".hea"));
        return names.stream()
                .filter(name -> name.matches("[^/\\\\\\x00]+") && !name.equals(FileNames.name(file)))
                .map(file::resolveSibling)
                .toList();
    }

    /** The rate in which the record's annotations count time, if a header lies beside them. */
    static OptionalDouble frameRateBeside(Path annotations) throws IOException, UserException {
        Optional<Path> header = FileNames.sibling(annotations, "hea");
        return header.isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Header.read(header.get()).frameRateHz());
    }

    /**
     * The header of a data or annotation file: the one with the same stem, or else any header in the folder that names
     * it.
     */
    private static Optional<Path> headerOf(Path file) {
        String extension = FileNames.extension(file);
        Optional<Path> namesake = FileNames.sibling(file, "hea")
                .filter(header -> OWN_EXTENSIONS.matcher(extension).matches()
                        || ANNOTATORS.matcher(extension).matches()
                        || names(header, file));
        if (namesake.isPresent() || !OWN_EXTENSIONS.matcher(extension).matches()) {
            return namesake;
        }
        try (Stream<Path> files = Files.list(file.toAbsolutePath().resolveSibling(""))) {
            return files.filter(other -> FileNames.extension(other).equals("hea") && names(other, file))
                    .sorted()
                    .findFirst();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static boolean names(Path header, Path data) {
        try {
            return Header.read(header).signals().stream()
                    .anyMatch(signal -> signal.fileName().equalsIgnoreCase(FileNames.name(data)));
        } catch (IOException | UserException e) {
            return false;
        }
    }
}
