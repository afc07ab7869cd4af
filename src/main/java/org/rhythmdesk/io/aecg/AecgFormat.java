package org.rhythmdesk.io.aecg;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.MultipartFormat;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.source.timing.Skips;
import org.rhythmdesk.io.xml.Xml;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;
import org.w3c.dom.Element;

/** Reads the rhythm series of an annotated ECG. Sets of leads that go on from each other are one part; derived median beats are left out. */
public final class AecgFormat implements MultipartFormat {
    private static final double LATEST_SECONDS = 1e9;

    @Override
    public boolean recognises(Path file, byte[] head) {
        return Xml.rootName(file, head).equals("AnnotatedECG");
    }

    @Override
    public List<Part> parts(Path file) throws IOException, UserException {
        Element root = Xml.parse(file);
        List<Part> parts = new ArrayList<>();
        for (Element series : Xml.at(root, "component/series")) {
            if (!Xml.attribute(series, "code", "code").equals("REPRESENTATIVE_BEAT")) {
                parts.addAll(parts(file, Xml.at(series, "component/sequenceSet"), facts(root, series)));
            }
        }
        if (parts.isEmpty()) {
            throw new UserException(file, "it is an annotated ECG without a rhythm waveform");
        }
        return parts;
    }

    private static List<Part> parts(Path file, List<Element> sets, EpisodeFacts facts) {
        LocalDateTime start = facts.recordedAt() != null || sets.isEmpty()
                ? facts.recordedAt()
                : SequenceSet.absoluteStart(sets.get(0));
        List<List<SequenceSet>> episodes = new ArrayList<>();
        for (Element element : sets) {
            SequenceSet set = SequenceSet.of(element, start);
            if (episodes.isEmpty() || !set.continues(episodes.get(episodes.size() - 1))) {
                episodes.add(new ArrayList<>());
            }
            episodes.get(episodes.size() - 1).add(set);
        }
        List<Part> parts = new ArrayList<>();
        for (List<SequenceSet> episode : episodes) {
            double later = episode.get(0).startSeconds();
            EpisodeFacts own = facts.withRecordedAt(
                    start != null && Math.abs(later) < LATEST_SECONDS
                            ? start.plusNanos(Math.round(later * 1e9))
                            : parts.isEmpty() ? start : null);
            parts.add(warnings -> new SignalFile(file, channels(file, episode, warnings), own));
        }
        return parts;
    }

    private static List<Channel> channels(Path file, List<SequenceSet> sets, Consumer<Warning> warnings)
            throws UserException {
        List<String> names = sets.stream()
                .flatMap(set -> set.leads().keySet().stream())
                .distinct()
                .toList();
        Limits.checkChannels(file, names.size());
        List<Channel> channels = new ArrayList<>();
        for (String name : names) {
            List<SequenceSet> pieces =
                    sets.stream().filter(set -> set.leads().containsKey(name)).toList();
            SequenceSet first = pieces.get(0);
            channels.add(new Channel(
                    name,
                    first.rateHz(),
                    first.lead(name).unit(),
                    enough -> new Channel.Samples(first.rateHz(), joined(file, name, pieces, warnings))));
        }
        return channels;
    }

    private static float[] joined(Path file, String name, List<SequenceSet> pieces, Consumer<Warning> warnings)
            throws UserException {
        float[] samples = new float
                [pieces.stream()
                        .mapToInt(set -> set.lead(name).samples().length)
                        .sum()];
        Skips skips = new Skips();
        int count = 0;
        double lost = 0;
        for (SequenceSet piece : pieces) {
            double gap =
                    Math.rint((piece.startSeconds() - pieces.get(0).startSeconds()) * piece.rateHz() - count - lost);
            if (gap > 0) {
                skips.add(count, gap);
                lost += gap;
            }
            float[] own = piece.lead(name).samples();
            System.arraycopy(own, 0, samples, count, own.length);
            count += own.length;
        }
        return skips.insertedInto(samples, file, warnings);
    }

    private static EpisodeFacts facts(Element root, Element series) {
        Element subject = Xml.anywhere(root, "trialSubject").orElse(series);
        Moment start = Dates.moment(Xml.attribute(series, "effectiveTime/low", "value"));
        List<Identity.Identifier> identifiers = subject.equals(series)
                ? List.of()
                : List.of(new Identity.Identifier(
                        Xml.attribute(subject, "id", "extension"), Xml.attribute(subject, "id", "root"), ""));
        return FactFields.patient(
                        Identity.of(
                                identifiers,
                                "",
                                "",
                                Xml.attribute(subject, "subjectDemographicPerson/administrativeGenderCode", "code")),
                        Xml.at(subject, "subjectDemographicPerson/name").stream()
                                .findFirst()
                                .map(AecgFormat::name)
                                .orElse(""),
                        Xml.attribute(subject, "subjectDemographicPerson/birthTime", "value"),
                        Xml.anywhere(series, "manufacturerModelName")
                                .map(model -> FactFields.joined(model.getTextContent()))
                                .orElse(null))
                .withMoment(start != null ? start : Dates.moment(Xml.attribute(root, "effectiveTime/center", "value")));
    }

    private static @Nullable String name(Element name) {
        List<Element> parts = Xml.children(name);
        return FactFields.joined((parts.isEmpty() ? List.of(name) : parts)
                .stream().map(Element::getTextContent).toArray(String[]::new));
    }
}
