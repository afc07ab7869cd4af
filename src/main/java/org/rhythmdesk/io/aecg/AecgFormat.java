package org.rhythmdesk.io.aecg;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.NumberLists;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.MultipartFormat;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.xml.Xml;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.task.UserException;
import org.w3c.dom.Element;

/** Reads the rhythm series of an annotated ECG. Each set of simultaneous leads is a part; derived median beats are left out. */
public final class AecgFormat implements MultipartFormat {
    @Override
    public boolean recognises(Path file, byte[] head) {
        return Xml.rootName(file, head).equals("AnnotatedECG");
    }

    @Override
    public List<Part> parts(Path file) throws IOException, UserException {
        Element root = Xml.parse(file);
        List<Part> parts = new ArrayList<>();
        for (Element series : Xml.at(root, "component/series")) {
            // A cart that records its leads in groups writes a set for each group.
            List<Element> sets = Xml.at(series, "component/sequenceSet");
            if (!sets.isEmpty() && !Xml.attribute(series, "code", "code").equals("REPRESENTATIVE_BEAT")) {
                parts.add(warnings -> new SignalFile(file, channels(file, sets), facts(root, series)));
            }
        }
        if (parts.isEmpty()) {
            throw new UserException(file, "it is an annotated ECG without a rhythm waveform");
        }
        return parts;
    }

    private static List<Channel> channels(Path file, List<Element> sets) throws UserException {
        List<Channel> channels = new ArrayList<>();
        for (Element set : sets) {
            List<Element> sequences = Xml.at(set, "component/sequence");
            double rateHz = sequences.stream()
                    .filter(AecgFormat::isTime)
                    .mapToDouble(AecgFormat::rateHz)
                    .findFirst()
                    .orElse(Double.NaN);
            sequences.stream()
                    .filter(sequence -> !isTime(sequence)
                            && !Xml.at(sequence, "value/digits").isEmpty())
                    .forEach(sequence -> channels.add(channel(sequence, rateHz)));
        }
        Limits.checkChannels(file, channels.size());
        return channels;
    }

    private static boolean isTime(Element sequence) {
        return Xml.attribute(sequence, "code", "code").startsWith("TIME");
    }

    private static double rateHz(Element time) {
        double increment = NumberLists.number(Xml.attribute(time, "value/increment", "value"), Double.NaN);
        return Units.rateHz(increment
                * Units.secondsPer(Xml.attribute(time, "value/increment", "unit"))
                        .orElse(1));
    }

    private static Channel channel(Element sequence, double rateHz) {
        String unit = Xml.attribute(sequence, "value/scale", "unit");
        double scale = NumberLists.number(Xml.attribute(sequence, "value/scale", "value"), Double.NaN);
        double inScaleUnits = Units.millivoltsPer(Xml.attribute(sequence, "value/origin", "unit"))
                        .orElse(Double.NaN)
                / Units.millivoltsPer(unit).orElse(Double.NaN);
        double origin = NumberLists.number(Xml.attribute(sequence, "value/origin", "value"), 0)
                * (Double.isNaN(inScaleUnits) ? 1 : inScaleUnits);
        return new Channel(
                LeadNames.fromTerm(Xml.attribute(sequence, "code", "code")),
                rateHz,
                Double.isNaN(scale) ? "" : unit,
                enough -> {
                    float[] values = NumberLists.parse(
                            Xml.at(sequence, "value/digits").get(0).getTextContent());
                    for (int i = 0; i < values.length && !Double.isNaN(scale); i++) {
                        values[i] = (float) (origin + scale * values[i]);
                    }
                    return new Channel.Samples(rateHz, values);
                });
    }

    private static EpisodeFacts facts(Element root, Element series) {
        Element subject = Xml.anywhere(root, "trialSubject").orElse(series);
        LocalDateTime start = Dates.compactDateTime(Xml.attribute(series, "effectiveTime/low", "value"));
        return new EpisodeFacts(
                subject.equals(series) ? null : FactFields.joined(Xml.attribute(subject, "id", "extension")),
                Xml.at(subject, "subjectDemographicPerson/name").stream()
                        .findFirst()
                        .map(AecgFormat::name)
                        .orElse(null),
                Dates.compactDate(Xml.attribute(subject, "subjectDemographicPerson/birthTime", "value")),
                start != null ? start : Dates.compactDateTime(Xml.attribute(root, "effectiveTime/center", "value")),
                null,
                null,
                Xml.anywhere(series, "manufacturerModelName")
                        .map(model -> FactFields.joined(model.getTextContent()))
                        .orElse(null));
    }

    private static @Nullable String name(Element name) {
        List<Element> parts = Xml.children(name);
        return FactFields.joined((parts.isEmpty() ? List.of(name) : parts)
                .stream().map(Element::getTextContent).toArray(String[]::new));
    }
}
