package org.rhythmdesk.io.idco;

import static org.rhythmdesk.recording.Warning.Kind.FACTS;
import static org.rhythmdesk.recording.Warning.Kind.NO_TRACE;
import static org.rhythmdesk.recording.Warning.Kind.WITHDRAWN;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.rhythmdesk.io.idco.ReportMatching.Read;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.strip.PrintedEpisode;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** The parts of a message: its episodes, the strips that belong to none of them, and the transmission itself. */
final class MessageParts {
    private final Path file;
    private final Message message;
    private final String digest;
    private final List<Group> episodes;
    private final ReportMatching matching;
    private final Map<Group, PrintedEpisode> strips = new IdentityHashMap<>();
    private final Set<Read> shown = Collections.newSetFromMap(new IdentityHashMap<>());

    private record StatusPart(Path file, Transmission sent) implements Part {
        @Override
        public SignalFile open(Consumer<Warning> warnings) throws UserException {
            throw new UserException(file, "it is a transmission without episodes");
        }

        @Override
        public Optional<Transmission> transmission() {
            return Optional.of(sent);
        }
    }

    MessageParts(Path file, Message message, Function<String, PaperSettings> settingsByLayout) {
        this.file = file;
        this.message = message;
        digest = message.digest();
        episodes = message.episodes();
        matching = new ReportMatching(file, message.reports, episodes, settingsByLayout);
        for (Group episode : episodes) {
            PrintedEpisode printed = matching.stripsOf(episode);
            if (printed != null && !isUsed(printed)) {
                strips.put(episode, printed);
            }
        }
    }

    private boolean isUsed(PrintedEpisode printed) {
        return strips.values().stream()
                .anyMatch(used -> used.key().equals(printed.key())
                        && used.document().content() == printed.document().content());
    }

    List<Part> parts() {
        List<Read> unused = matching.reports.stream()
                .filter(read -> read.printed().stream().noneMatch(this::isUsed))
                .toList();
        matching.reports.stream()
                .filter(read -> read.printed().stream().anyMatch(this::isUsed))
                .forEach(shown::add);
        List<Part> parts = new ArrayList<>();
        for (Group episode : episodes) {
            List<Read> own = matching.reports.stream()
                    .filter(read -> matching.isFor(read, episode))
                    .toList();
            List<Read> candidates = strips.containsKey(episode) || !own.isEmpty() ? own : unused;
            shown.addAll(candidates);
            parts.add(partOf(episode, message.keyOf(episode, parts.size()), candidates));
        }
        for (Read read : matching.reports) {
            for (PrintedEpisode printed : read.printed()) {
                // A strip of no episode, such as the presenting rhythm, can show an arrhythmia too.
                if (!isUsed(printed) && (!printed.leads().isEmpty() || !shown.contains(read))) {
                    shown.add(read);
                    parts.add(warnings -> printed.open(
                            file, FactFields.around(message.facts(), printed.facts()), printed.key(), warnings));
                }
            }
        }
        List<Read> rest =
                matching.reports.stream().filter(read -> !shown.contains(read)).toList();
        rest.stream()
                .filter(read -> read.document() == null)
                .forEach(read -> message.notes.add("A report was not kept: " + read.failure()));
        parts.add(new StatusPart(file, message.transmission(digest, documents(rest))));
        return parts;
    }

    private Part partOf(Group episode, String key, List<Read> candidates) {
        Provenance.Mention mention =
                new Provenance.Mention(episode.id(), episode.status(), message.sentAtMillis(), digest);
        EpisodeFacts facts = message.facts().withMoment(episode.time()).withTrigger(Message.triggerOf(episode));
        PrintedEpisode printed = strips.get(episode);
        String type = episode.words(Term.EPISODE_VENDOR_TYPE, Term.EPISODE_TYPE);
        return warnings -> {
            if (mention.status() == Provenance.Mention.Status.WITHDRAWN) {
                warnings.accept(WITHDRAWN.because("The sender has withdrawn this episode"));
            }
            if (printed == null) {
                warnings.accept(NO_TRACE.because("There is no trace, since " + whyNone(candidates)));
            }
            SignalFile opened = printed != null
                    ? printed.open(file, FactFields.around(facts, printed.facts()), key, warnings)
                    : new SignalFile(
                            file,
                            List.of(),
                            facts,
                            null,
                            channel -> Provenance.withoutTrace(documents(candidates), key));
            if (!type.isEmpty() && (facts.trigger() == null || opened.channels().isEmpty())) {
                warnings.accept(FACTS.because("The device calls the episode \"" + type + "\""
                        + episode.value(Term.EPISODE_DURATION)
                                .map(duration -> ", lasting " + duration.withUnit())
                                .orElse("")
                        + (facts.trigger() == null ? ", which names no known trigger" : "")));
            }
            if (facts.recordedAt() == null && !episode.code(Term.EPISODE_DTM).isEmpty()) {
                warnings.accept(FACTS.because(
                        "The episode's time is unclear and was left out: " + episode.code(Term.EPISODE_DTM)));
            }
            IntFunction<Provenance> provenance = Objects.requireNonNull(opened.provenance());
            return new SignalFile(
                    file,
                    opened.channels(),
                    opened.facts(),
                    null,
                    channel -> provenance.apply(channel).withMention(mention));
        };
    }

    private static List<Provenance.Document> documents(List<Read> reports) {
        return reports.stream()
                .flatMap(read -> Stream.ofNullable(read.document()))
                .toList();
    }

    private static String whyNone(List<Read> candidates) {
        if (candidates.isEmpty()) {
            return "the message holds no report for this episode";
        }
        Read first = candidates.get(0);
        return candidates.stream()
                        .flatMap(read -> read.printed().stream())
                        .anyMatch(printed -> !printed.leads().isEmpty())
                ? "no strip of the reports is plainly this episode's. If one is, attach it"
                : "the report gave none: "
                        + (first.printed().isEmpty()
                                ? first.failure()
                                : first.printed().get(0).doubt());
    }
}
