package org.rhythmdesk.io;

import static org.rhythmdesk.recording.Warning.Kind.ASSUMED;
import static org.rhythmdesk.recording.Warning.Kind.LEFT_OUT;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.archive.ArchiveFormat;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.Faults;
import org.rhythmdesk.task.UserException;

/** Reads a recording from a file of any known format. */
public final class Recordings {
    // Not SLF4J, which would print warnings in a program that has chosen no logging back end.
    private static final System.Logger LOG = System.getLogger(Recordings.class.getName());
    /** A lead needs a rate, even an empty one. */
    private static final double RATE_WITHOUT_TRACE_HZ = 128;

    private final ReadOptions options;
    private final Set<Warning> warnings = new LinkedHashSet<>();
    private final SignalFile file;
    private final LeadChoice choice;
    private final LeadLoader loader;
    private final String name;
    private final Found found;

    /** A part of a file, not yet opened. */
    private record Found(Path path, Format format, Part part, int number, int count) {}

    private Recordings(Found found, ReadOptions options) throws IOException, UserException {
        this.options = options;
        this.found = found;
        this.file = found.part.open(warnings::add);
        filesOf(found.format, file.main()).forEach(ProtectedFiles::input);
        this.choice = new LeadChoice(file, options, warnings::add);
        this.loader = new LeadLoader(file, options, choice, warnings::add);
        this.name = Objects.requireNonNullElse(
                file.name(), FileNames.stem(file.main()) + (found.count > 1 ? "-" + found.number : ""));
        if (file.channels().isEmpty() && file.provenance() == null) {
            throw new UserException(found.path, "it holds no signal");
        }
    }

    private static List<Found> find(Path path, ReadOptions options) throws IOException, UserException {
        List<Found> found = find(path, options, transmission -> {});
        if (found.isEmpty()) {
            throw new NotARecordingException(
                    path, "it is a transmission without episodes; import it to keep what it reports");
        }
        return found;
    }

    private static List<Found> find(Path path, ReadOptions options, Consumer<Transmission> transmissions)
            throws IOException, UserException {
        Format format = Formats.of(ProtectedFiles.input(path));
        LOG.log(
                System.Logger.Level.DEBUG,
                "Opening a file with {0}",
                format.getClass().getSimpleName());
        List<Part> all = format.parts(path, options::paperFor);
        all.forEach(part -> part.transmission().ifPresent(transmissions));
        List<Part> parts =
                all.stream().filter(part -> part.transmission().isEmpty()).toList();
        Integer wanted = options.part();
        IntStream.rangeClosed(1, parts.size())
                .filter(number -> wanted != null && number != wanted)
                .forEach(number -> parts.get(number - 1).release());
        if (wanted != null && (wanted < 1 || wanted > parts.size())) {
            throw new UserException(
                    path,
                    "it has no part " + wanted + "; it holds "
                            + (parts.size() == 1 ? "one episode" : parts.size() + " episodes"));
        }
        return IntStream.rangeClosed(1, parts.size())
                .filter(number -> wanted == null || number == wanted)
                .mapToObj(number -> new Found(path, format, parts.get(number - 1), number, parts.size()))
                .toList();
    }

    /** Reads the one part that a caller who needs a trace is given. */
    private static <T> T single(Path path, ReadOptions options, Use<T> use) throws UserException {
        List<Found> found = guarded(path, () -> find(path, options));
        found.stream().skip(1).forEach(other -> other.part.release());
        return read(found.get(0), options, opened -> {
            if (opened.file.channels().isEmpty()) {
                throw new UserException(
                        path,
                        "its episode has no trace. "
                                + opened.warnings.stream().map(Warning::text).collect(Collectors.joining(". ")));
            }
            if (found.size() > 1) {
                opened.warnings.add(LEFT_OUT.because("The file holds " + found.size()
                        + " episodes, and the first was read; --part N picks another"));
            }
            return use.of(opened);
        });
    }

    /** Opens a part, uses it, and lets go of its temporary files, whose names no message may show. */
    private static <T> T read(Found found, ReadOptions options, Use<T> use) throws UserException {
        try {
            return guarded(found.path, () -> use.of(new Recordings(found, options)));
        } catch (UserException e) {
            String shown = found.part.shown(String.valueOf(e.getMessage()));
            if (shown.equals(e.getMessage())) {
                throw e;
            }
            throw e instanceof AmbiguousFileException question
                    ? new AmbiguousFileException(shown, question)
                    : new UserException(shown, e);
        } finally {
            found.part.release();
        }
    }

    /**
     * Lists the episodes of a file. Most files hold one; a report or a message may hold several.
     *
     * @param path the file; for a record of several files, any of them
     * @param options how each part is to be read. If they name a part, only that one is listed.
     * @return at least one part, in the file's order
     * @throws UserException if the file is missing, unreadable or in no known format, or has no such part
     */
    public static List<FilePart> parts(Path path, ReadOptions options) throws UserException {
        return asParts(guarded(path, () -> find(path, options)), options);
    }

    static FileContents contents(Path path, ReadOptions options) throws UserException {
        List<Transmission> transmissions = new ArrayList<>();
        return new FileContents(
                asParts(guarded(path, () -> find(path, options, transmissions::add)), options), transmissions);
    }

    private static List<FilePart> asParts(List<Found> all, ReadOptions options) {
        return all.stream()
                .map(found ->
                        new FilePart(found.number, found.count, () -> read(found, options, Recordings::recording)))
                .toList();
    }

    /** Reads a file's first ECG lead, as {@link #read(Path, ReadOptions)} does with {@link ReadOptions#DEFAULT}. */
    public static Recording read(Path path) throws UserException {
        return read(path, ReadOptions.DEFAULT);
    }

    /**
     * Reads one lead, with the episode's facts and any reference beats beside the file. The format is recognised by the
     * content. Damage that leaves the signal usable, such as a file that ends early, gives one of the recording's
     * warnings and no failure. Of a file that holds several episodes, this reads the first or the one that the options
     * name; {@link #parts} gives them all.
     *
     * @param path the file; for a record of several files, any of them
     * @param options which lead to read, and any rate or unit to read it with
     * @return a recording of at least one sample, in which missing samples are NaN
     * @throws AmbiguousFileException if the options have to name the lead or give the rate
     * @throws UserException if the file is missing, unreadable, no recording, or too large for the memory
     */
    public static Recording read(Path path, ReadOptions options) throws UserException {
        return single(path, options, Recordings::recording);
    }

    /**
     * Reads every ECG lead of a file.
     *
     * @param path the file; for a record of several files, any of them
     * @param options as for {@link #read(Path, ReadOptions)}. If they name a channel or an ear lead, only that lead is
     *     read.
     * @param warnings is given each warning once, after the leads have been read
     * @return the leads, which may differ in rate
     * @throws UserException for the same causes as {@link #read(Path, ReadOptions)}
     */
    public static List<Lead> readEcgLeads(Path path, ReadOptions options, Consumer<String> warnings)
            throws UserException {
        return single(path, options, opened -> {
            boolean one = options.channel() != null || options.kind() == Kind.EAR;
            List<Lead> leads = new ArrayList<>();
            for (Channel channel : one ? List.of(opened.choice.lead()) : opened.choice.ecgLeads(Limits.CHANNELS)) {
                leads.add(opened.loader.load(channel));
            }
            opened.shownWarnings().forEach(warning -> warnings.accept(warning.text()));
            return leads;
        });
    }

    /** Every file that belongs to a recording, whether or not the chosen lead needs it. */
    static List<Path> filesOf(Format format, Path main) throws IOException, UserException {
        List<Path> files = new ArrayList<>(format.companions(main));
        files.add(main);
        FileNames.sibling(main, "atr").ifPresent(files::add);
        FileNames.sibling(main, "vmrk").ifPresent(files::add);
        return files;
    }

    private Recording recording() throws IOException, UserException {
        if (file.channels().isEmpty()) {
            return recording(new Lead("ECG", RATE_WITHOUT_TRACE_HZ, new float[0]), 0, null, null);
        }
        Channel chosen = choice.lead();
        Lead lead = loader.load(chosen);
        Channel reference = choice.reference(chosen);
        Lead referenceLead = reference == null ? null : loader.load(reference);
        return recording(lead, file.channels().indexOf(chosen), referenceLead, referenceBeats(lead));
    }

    private Recording recording(Lead lead, int channel, @Nullable Lead reference, @Nullable Beats referenceBeats)
            throws IOException, UserException {
        EpisodeFacts facts = file.facts().orElse(FactsTable.of(file.main(), warnings::add));
        if (found.format instanceof ArchiveFormat) {
            facts = facts.orElse(FactsTable.of(found.path.resolveSibling(FileNames.name(file.main())), warnings::add));
        }
        boolean born = facts.birthDate() != null;
        facts.identity().doubts().stream()
                .sorted()
                .filter(doubt -> doubt != Identity.Doubt.BIRTH_DATE || !born)
                .forEach(doubt -> warnings.add(doubt.warning()));
        IntFunction<Provenance> provenances = file.provenance();
        Provenance provenance = provenances == null ? null : provenances.apply(channel);
        if (provenance != null) {
            provenance.assumptions().forEach(assumption -> warnings.add(ASSUMED.because(assumption)));
        }
        return new Recording(name, lead, options.kind(), facts, reference, referenceBeats, provenance, shownWarnings());
    }

    private List<Warning> shownWarnings() {
        return warnings.stream()
                .map(warning -> warning.kind().because(found.part.shown(warning.text())))
                .toList();
    }

    private @Nullable Beats referenceBeats(Lead lead) {
        Optional<Path> annotations = FileNames.sibling(file.main(), "atr");
        try {
            if (annotations.isEmpty()) {
                return null;
            }
            double ratio = loader.rateRatio();
            List<Annotation> all = AnnotationFile.read(annotations.get(), lead.rateHz() / ratio).stream()
                    .map(mark -> new Annotation(mark.seconds() / ratio, mark.symbol(), mark.note()))
                    .toList();
            // A file of rhythm marks alone says nothing about beats; an empty one says that there are none.
            return all.isEmpty() || all.stream().anyMatch(Annotation::isBeat) ? AnnotationFile.beatsOf(all) : null;
        } catch (UserException e) {
            warnings.add(LEFT_OUT.because("The reference beats were left out. " + e.getMessage()));
            return null;
        }
    }

    private interface Use<T> {
        T of(Recordings opened) throws IOException, UserException;
    }

    private interface Reading<T> {
        T run() throws IOException, UserException;
    }

    private static <T> T guarded(Path path, Reading<T> reading) throws UserException {
        try {
            return reading.run();
        } catch (IOException e) {
            LOG.log(System.Logger.Level.DEBUG, "A file could not be read", Faults.withoutMessages(e));
            throw new UserException(path, e);
        } catch (OutOfMemoryError e) {
            throw new UserException(path, "it does not fit in this computer's memory; split it");
        }
    }
}
