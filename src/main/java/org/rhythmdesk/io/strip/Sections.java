package org.rhythmdesk.io.strip;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;

/** Splits a document's strips into episodes: by their headings, captions and time labels, and the way that rows end. */
final class Sections {
    /** Strips further apart in time than this are separate episodes, and not one with a gap. */
    private static final double LONGEST_GAP_SECONDS = 120;

    private Sections() {}

    static List<List<Strip>> of(List<Strip> strips) {
        List<List<Strip>> sections = new ArrayList<>();
        for (Strip strip : strips) {
            if (sections.isEmpty() || startsAnew(strip, sections.get(sections.size() - 1))) {
                sections.add(new ArrayList<>());
            }
            sections.get(sections.size() - 1).add(strip);
        }
        return sections;
    }

    private static boolean startsAnew(Strip strip, List<Strip> section) {
        Strip last = section.get(section.size() - 1);
        if (strip.sharesPageWith(last)
                && Math.abs(strip.row().level() - last.row().level()) < 1) {
            return false;
        }
        List<String> heading = section.get(0).preamble();
        String number = ReportText.episodeNumber(strip.preamble());
        String numberBefore = ReportText.episodeNumber(heading);
        EpisodeFacts facts = ReportText.episode(strip.preamble());
        EpisodeFacts before = ReportText.episode(heading);
        if (differ(number, numberBefore)
                || differ(facts.trigger(), before.trigger())
                || differ(
                        ReportText.patient(strip.preamble()).patientId(),
                        ReportText.patient(heading).patientId())
                || number == null && differ(facts.recordedAt(), before.recordedAt())
                || number != null && numberBefore == null && !ReportText.saysContinued(strip.preamble())) {
            return true;
        }
        if (strip.lead() != null
                && section.stream()
                        .anyMatch(other -> other.lead() != null && !Objects.equals(other.lead(), strip.lead()))) {
            return false;
        }
        if (strip.sheet().medium() != last.sheet().medium()
                || Math.abs(strip.stated().mmPerSecond() - last.stated().mmPerSecond()) > 0.1) {
            return true;
        }
        TimeLabels times = strip.times();
        TimeLabels timesBefore = last.times();
        if (times != null && timesBefore != null && times.seconds() != timesBefore.seconds()) {
            double later = times.seconds() - timesBefore.seconds();
            return later < 0 || later > LONGEST_GAP_SECONDS;
        }
        if (hasTimeOfItsOwn(strip, section, numberBefore != null)) {
            return true;
        }
        if (number != null || ReportText.saysContinued(strip.preamble())) {
            return false;
        }
        return strip.sheet().page() > last.sheet().page() + 1
                || endsEarly(last, strip, section) && standsApart(strip, section)
                || facts.trigger() != null && strip.sharesPageWith(last);
    }

    /** Within a numbered episode a caption may also mark a moment, such as the detection, so there it must lie far off. */
    private static boolean hasTimeOfItsOwn(Strip strip, List<Strip> section, boolean numbered) {
        Caption caption = strip.caption();
        double printedSeconds = 0;
        for (int i = section.size() - 1; caption != null && i >= 0; i--) {
            Strip earlier = section.get(i);
            printedSeconds += earlier.curve().width() / earlier.roughSecond();
            if (earlier.caption() != null) {
                double later = caption.secondsAfter(earlier.caption());
                double play = numbered
                        ? LONGEST_GAP_SECONDS
                        : caption.exact() && earlier.caption().exact() ? 1.5 : 60;
                return later != 0 && Math.abs(later - printedSeconds) > play;
            }
        }
        return caption != null && !numbered;
    }

    private static boolean endsEarly(Strip last, Strip next, List<Strip> section) {
        double widest = Stream.concat(section.stream(), Stream.of(next))
                .mapToDouble(strip -> strip.curve().right() - strip.edge())
                .max()
                .orElse(0);
        return last.curve().right() - last.edge() < widest - 5;
    }

    /** Whether a strip opens a page, or has more room above it than the one before had. */
    private static boolean standsApart(Strip strip, List<Strip> section) {
        Strip last = section.get(section.size() - 1);
        Strip earlier = section.get(Math.max(0, section.size() - 2));
        return !strip.sharesPageWith(last)
                || (!strip.sharesPaperWith(last) || last.row().paper() == null)
                        && section.size() > 1
                        && earlier.sharesPageWith(last)
                        && strip.row().level() - last.row().level()
                                > 1.25 * (last.row().level() - earlier.row().level());
    }

    private static boolean differ(@Nullable Object one, @Nullable Object other) {
        return one != null && other != null && !one.equals(other);
    }
}
