package org.rhythmdesk.io.strip;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.PaperSettings;

/** Decides which strips of an episode follow each other, and which are different leads. */
final class Arrangement {

    private final List<Strip> strips;
    private final PaperSettings settings;
    private final Set<String> assumptions;

    Arrangement(List<Strip> strips, PaperSettings settings, Set<String> assumptions) {
        this.strips = strips;
        this.settings = settings;
        this.assumptions = assumptions;
    }

    /** The strips of each lead, in order of time, by the lead's name. */
    Map<String, List<Strip>> leads() throws DoubtException {
        String name =
                Objects.requireNonNullElse(LeadLabels.mentionedOn(strips.get(0).sheet()), "ECG");
        if (settings.channels() > 0 || settings.bottomFirst()) {
            return Map.of(name, asTheUserSet());
        }
        for (Strip strip : strips) {
            if (strip.sheet().doubt() != null) {
                throw new DoubtException(strip.sheet().doubt());
            }
        }
        if (strips.stream().map(Strip::lead).filter(Objects::nonNull).distinct().count() > 1) {
            return byLabel();
        }
        int coinciding = 0;
        int neighbours = 0;
        for (int i = 1; i < strips.size(); i++) {
            Strip above = strips.get(i - 1);
            Strip below = strips.get(i);
            if (below.sharesPageWith(above)) {
                checkStacked(above, below);
                neighbours++;
                coinciding += !below.isLabelledLaterThan(above) && coincide(above, below) ? 1 : 0;
            }
        }
        boolean oneLeadNamed = !name.equals("ECG") || strips.stream().allMatch(strip -> strip.lead() != null);
        if (oneLeadNamed
                || Continuity.onlyLastIsShort(strips)
                || coinciding == 0
                || coinciding < 0.4 * neighbours && !RhythmStrips.changeLeads(strips)) {
            return Map.of(Objects.requireNonNullElse(strips.get(0).lead(), name), strips);
        }
        List<Strip> rhythmStrips = strips.get(0).isPicture() ? RhythmStrips.among(strips) : List.of();
        if (!rhythmStrips.isEmpty()) {
            assumptions.add("The upper rows hold several leads each, so only the rhythm strip below them was read");
            Map<String, List<Strip>> leads = new LinkedHashMap<>();
            rhythmStrips.forEach(strip -> leads.put("ECG row " + (strips.indexOf(strip) + 1), List.of(strip)));
            return leads;
        }
        if (strips.get(0).isPicture()
                || coinciding < 0.7 * neighbours
                || !strips.get(0).sharesPaperWith(strips.get(1))) {
            throw new DoubtException(Sheet.SEVERAL_CHANNELS);
        }
        return unnamedLeads();
    }

    private List<Strip> asTheUserSet() throws DoubtException {
        List<Strip> ordered = new ArrayList<>(strips);
        if (settings.bottomFirst()) {
            ordered.sort(Comparator.<Strip>comparingInt(strip -> strip.sheet().page())
                    .thenComparingDouble(strip -> -strip.row().level()));
            assumptions.add("A user set the rows to run from the bottom up");
        }
        int channels = Math.max(1, settings.channels());
        Collection<List<Strip>> papers = ordered.stream()
                .collect(Collectors.groupingBy(
                        strip -> strip.sheet().page() + " " + strip.row().paper(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
        // Marker channels below the leads may have passed for rows, so a paper's rows are counted from its top.
        if (channels > 1
                && papers.size() > 1
                && !settings.bottomFirst()
                && papers.stream().allMatch(own -> own.size() >= channels)
                && papers.stream().anyMatch(own -> own.size() % channels != 0 || own.size() == channels)) {
            ordered =
                    papers.stream().flatMap(own -> own.stream().limit(channels)).toList();
        }
        if (ordered.size() % channels != 0) {
            throw new DoubtException("its " + ordered.size() + " rows do not make strips of " + channels + " channels");
        }
        assumptions.add(
                channels == 1
                        ? "A user set the rows to follow each other"
                        : "A user chose channel " + settings.channel() + " of " + channels);
        int wanted = settings.bottomFirst() ? channels - settings.channel() : settings.channel() - 1;
        return IntStream.range(0, ordered.size())
                .filter(i -> i % channels == wanted)
                .mapToObj(ordered::get)
                .toList();
    }

    private void checkStacked(Strip above, Strip below) throws DoubtException {
        double distance = below.row().level() - above.row().level();
        if (Math.abs(below.edge() - above.edge()) > 40
                && below.row().paper() != null
                && above.row().paper() != null) {
            throw new DoubtException("its strips stand side by side, so their order is unclear");
        }
        boolean oneOfSeveralPapers = below.sharesPaperWith(above)
                && below.row().paper() != null
                && strips.stream().anyMatch(other -> other.sharesPageWith(below) && !other.sharesPaperWith(below));
        if (!below.isLabelledLaterThan(above) && (oneOfSeveralPapers || distance < 3)) {
            throw new DoubtException(Sheet.SEVERAL_CHANNELS);
        }
    }

    private boolean coincide(Strip one, Strip other) throws DoubtException {
        double second = Scale.of(one, settings).second();
        double from = Math.max(one.curve().left(), other.curve().left());
        if (from >= Math.min(one.curve().right(), other.curve().right())) {
            return false;
        }
        Spikes first = new Spikes(one.curve(), from, second);
        Spikes next = new Spikes(other.curve(), from, second);
        return first.coincideWith(next) || one.isPicture() && (first.moveWith(next) || first.breakWith(next));
    }

    /** A cart prints a lead in brief and again as a rhythm strip; only a lead's widest strips can follow each other. */
    private Map<String, List<Strip>> byLabel() throws DoubtException {
        Map<String, List<Strip>> leads = new LinkedHashMap<>();
        for (Strip strip : strips) {
            if (strip.lead() == null) {
                continue;
            }
            List<Strip> own = leads.computeIfAbsent(strip.lead(), name -> new ArrayList<>());
            Strip last = own.isEmpty() ? null : own.get(own.size() - 1);
            if (last == null || seconds(strip) > 1.3 * seconds(last) && own.size() == 1) {
                own.clear();
                own.add(strip);
            } else if (follows(strip, last)) {
                own.add(strip);
            }
        }
        // The default lead is the first, so the longest go first.
        Map<String, List<Strip>> longestFirst = new LinkedHashMap<>();
        leads.entrySet().stream()
                .sorted(Comparator.comparingLong(
                                (Map.Entry<String, List<Strip>> lead) -> -Math.round(lead.getValue().stream()
                                                .mapToDouble(
                                                        strip -> strip.curve().width())
                                                .sum()
                                        / 20))
                        .thenComparing(lead -> !lead.getKey().equals("II")
                                || strips.get(0).curve().width() > 100))
                .forEach(lead -> longestFirst.put(lead.getKey(), lead.getValue()));
        return longestFirst;
    }

    /** A lead goes on if the same set of leads is printed again, at the same scale, with other beats. */
    private boolean follows(Strip strip, Strip last) throws DoubtException {
        return Scale.isNear(
                        Scale.of(strip, settings).second(),
                        Scale.of(last, settings).second(),
                        0.02)
                && Math.abs(strip.curve().left() - last.curve().left()) < 15
                && leadsOnPageOf(strip).equals(leadsOnPageOf(last))
                && strips.stream()
                        .noneMatch(other -> other.sharesPageWith(last)
                                && other.curve().left() > last.curve().left() + 30)
                && !coincide(last, strip);
    }

    private Set<String> leadsOnPageOf(Strip strip) {
        return strips.stream()
                .filter(strip::sharesPageWith)
                .map(other -> String.valueOf(other.lead()))
                .collect(Collectors.toSet());
    }

    private double seconds(Strip strip) throws DoubtException {
        return strip.curve().width() / Scale.of(strip, settings).second();
    }

    /** A broken row may be several leads in turn, so only whole rows are offered. */
    private Map<String, List<Strip>> unnamedLeads() throws DoubtException {
        Map<String, List<Strip>> leads = new LinkedHashMap<>();
        for (int i = 0; i < strips.size(); i++) {
            if (!strips.get(i).curve().isBroken()) {
                leads.put("ECG row " + (i + 1), List.of(strips.get(i)));
            }
        }
        if (leads.isEmpty()) {
            throw new DoubtException(Sheet.SEVERAL_CHANNELS);
        }
        assumptions.add("The rows show the same beats, so they were taken as different leads and not joined");
        return leads;
    }
}
