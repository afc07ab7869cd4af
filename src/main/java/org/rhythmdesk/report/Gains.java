package org.rhythmdesk.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;

/** The limit on the gain that screens and reports choose automatically. */
public final class Gains {
    private static final double BEFORE_BEAT_SECONDS = 0.12;
    private static final double AFTER_BEAT_SECONDS = 0.35;
    private static final int FEWEST_BEATS = 3;
    private static final double TALLER_BEATS = 0.9;
    private static final double PIECE_SECONDS = 2.5;

    private Gains() {}

    /**
     * Returns the limit in mm/mV. An ear lead needs a far higher one, as it is only microvolts high; at such a gain, a
     * monitor's quiet baseline would look like fibrillation.
     */
    public static double highestAutomatic(Kind kind) {
        return kind == Kind.EAR ? 1280 : 40;
    }

    /**
     * Returns the height that the gain must fit for some spans of an episode: that of its taller clean beats, from trough
     * to peak, however large an artefact is. Without any beat it is the usual swing of the signal, or NaN.
     */
    public static double beatHeight(Episode episode, List<Span> spans) {
        Lead lead = episode.recording().lead();
        SpanSet noise = SpanSet.of(episode.analysis().noise(), any -> true);
        List<Span> beats = spans.stream()
                .flatMap(span -> Arrays.stream(
                                episode.analysis().beats().within(span).seconds())
                        .boxed())
                .map(seconds -> new Span(seconds - BEFORE_BEAT_SECONDS, seconds + AFTER_BEAT_SECONDS))
                .toList();
        List<Span> clean =
                beats.stream().filter(beat -> noise.overlapSeconds(beat) == 0).toList();
        if (clean.size() >= FEWEST_BEATS) {
            return swings(lead, clean).quantile(TALLER_BEATS);
        }
        List<Span> pieces = spans.stream()
                .flatMap(span -> DoubleStream.iterate(
                                span.startSeconds(), from -> from < span.endSeconds(), from -> from + PIECE_SECONDS)
                        .mapToObj(from -> new Span(from, Math.min(span.endSeconds(), from + PIECE_SECONDS))))
                .toList();
        return swings(lead, beats.isEmpty() ? pieces : beats).median();
    }

    private static Sample swings(Lead lead, List<Span> spans) {
        return Sample.of(0, spans.size(), i -> {
            double swing = Range.of(lead.slice(spans.get(i)).millivolts()).width();
            return swing > 0 ? swing : Double.NaN;
        });
    }
}
