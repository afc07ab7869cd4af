package org.rhythmdesk.io.aecg;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.NumberLists;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.xml.Xml;
import org.w3c.dom.Element;

/**
 * Leads that were sampled together.
 *
 * @param startSeconds from the start of its series; NaN if the file does not say
 * @param leads by their names
 */
record SequenceSet(double startSeconds, double rateHz, Map<String, Values> leads) {
    /** @param unit empty if the file gives no scale */
    record Values(String unit, float[] samples) {}

    /** Sets further apart than this are separate episodes, and not one with a gap. */
    private static final double LONGEST_GAP_SECONDS = 120;

    static SequenceSet of(Element set, @Nullable LocalDateTime seriesStart) {
        double startSeconds = Double.NaN;
        double rateHz = Double.NaN;
        Map<String, Values> leads = new LinkedHashMap<>();
        for (Element sequence : Xml.at(set, "component/sequence")) {
            String code = Xml.attribute(sequence, "code", "code");
            if (code.startsWith("TIME")) {
                rateHz = Units.rateHz(seconds(sequence, "value/increment"));
                LocalDateTime head = absoluteStart(set);
                startSeconds = !code.equals("TIME_ABSOLUTE")
                        ? seconds(sequence, "value/head")
                        : head == null || seriesStart == null
                                ? Double.NaN
                                : Duration.between(seriesStart, head).toMillis() / 1e3;
            } else if (!Xml.at(sequence, "value/digits").isEmpty()) {
                String name = LeadNames.fromTerm(code);
                leads.put(leads.containsKey(name) ? name + " " + leads.size() : name, values(sequence));
            }
        }
        return new SequenceSet(startSeconds, rateHz, leads);
    }

    static @Nullable LocalDateTime absoluteStart(Element set) {
        return Dates.compactDateTime(Xml.attribute(set, "component/sequence/value/head", "value"));
    }

    private static double seconds(Element time, String path) {
        return NumberLists.number(Xml.attribute(time, path, "value"), Double.NaN)
                * Units.secondsPer(Xml.attribute(time, path, "unit")).orElse(1);
    }

    private static Values values(Element sequence) {
        String unit = Xml.attribute(sequence, "value/scale", "unit");
        double scale = NumberLists.number(Xml.attribute(sequence, "value/scale", "value"), Double.NaN);
        double inScaleUnits = Units.millivoltsPer(Xml.attribute(sequence, "value/origin", "unit"))
                        .orElse(Double.NaN)
                / Units.millivoltsPer(unit).orElse(Double.NaN);
        double origin = NumberLists.number(Xml.attribute(sequence, "value/origin", "value"), 0)
                * (Double.isNaN(inScaleUnits) ? 1 : inScaleUnits);
        float[] samples =
                NumberLists.parse(Xml.at(sequence, "value/digits").get(0).getTextContent());
        for (int i = 0; i < samples.length && !Double.isNaN(scale); i++) {
            samples[i] = (float) (origin + scale * samples[i]);
        }
        return new Values(Double.isNaN(scale) ? "" : unit, samples);
    }

    /** Whether each of its leads is new to some earlier sets, as when a cart records in groups, or goes on from them. */
    boolean continues(List<SequenceSet> earlier) {
        return leads.entrySet().stream()
                .allMatch(lead -> earlier.stream()
                        .filter(set -> set.leads.containsKey(lead.getKey()))
                        .reduce((first, second) -> second)
                        .map(set -> {
                            Values before = set.lead(lead.getKey());
                            double gap = startSeconds - set.startSeconds - before.samples.length / rateHz;
                            return set.rateHz == rateHz
                                    && before.unit.equals(lead.getValue().unit)
                                    && gap > -1.5 / rateHz
                                    && gap <= LONGEST_GAP_SECONDS;
                        })
                        .orElse(true));
    }

    Values lead(String name) {
        return Objects.requireNonNull(leads.get(name));
    }
}
