package org.rhythmdesk.detect.vote;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Piecewise;
import org.rhythmdesk.detect.WorkingLead;
import org.rhythmdesk.detect.classic.Gqrs;
import org.rhythmdesk.detect.classic.MatchedFilter;
import org.rhythmdesk.detect.classic.MaximaSearch;
import org.rhythmdesk.detect.classic.PanTompkins;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * The R-peak vote of the ICM paper (arXiv 2307.07423), after Andreotti et al. (Computing in Cardiology 2017). Each
 * member's detections move to the extreme within 80 ms and add a Gaussian of σ 100 ms. Density peaks above a third of
 * the highest and 200 ms apart are beats. A beat's confidence is its share of the four votes.
 */
public final class Vote implements BeatDetector {
    private static final double SIGMA_SECONDS = 0.1;
    private static final double SEPARATION_SECONDS = 0.2;
    private static final List<String> MEMBERS = List.of("gqrs", "pan-tompkins", "maxima", "matched-filter");

    /**
     * A vote with its working.
     *
     * @param members each member's beats, by detector name
     * @param density in votes, sample {@code i} at {@code densityStartSeconds + i / densityRateHz}
     */
    public record Result(
            Map<String, Beats> members,
            float[] density,
            double densityRateHz,
            double densityStartSeconds,
            double threshold,
            Beats beats) {}

    @Override
    public Beats detect(Lead lead) {
        return new Piecewise(piece -> count(piece).beats(), 300, 10).detect(lead);
    }

    /** Votes on a lead in one piece. */
    public Result count(Lead lead) {
        WorkingLead working = new WorkingLead(lead);
        int[] gqrs = new Gqrs().mark(working);
        int[] panTompkins = new PanTompkins().mark(working);
        List<int[]> marks = List.of(
                gqrs,
                panTompkins,
                new MaximaSearch().mark(working, gqrs, panTompkins),
                new MatchedFilter().mark(working, gqrs, panTompkins));
        int polarity = working.polarity(panTompkins);
        float[] density = new float[working.samples().length];
        Map<String, Beats> members = new LinkedHashMap<>();
        for (int m = 0; m < marks.size(); m++) {
            int[] peaks = Arrays.stream(working.onPeaks(marks.get(m), polarity))
                    .sorted()
                    .distinct()
                    .toArray();
            members.put(MEMBERS.get(m), working.beatsAt(peaks));
            addGaussians(density, peaks, SIGMA_SECONDS * working.rateHz());
        }
        // At least a third of four votes, so that a lone detection is no beat even where no beat has all four.
        double threshold = Math.max(Peaks.magnitude(density, 0, density.length), MEMBERS.size()) / 3.0;
        int[] winners = Peaks.dominant(density, working.samples(SEPARATION_SECONDS), threshold);
        float[] confidence = new float[winners.length];
        for (int i = 0; i < winners.length; i++) {
            confidence[i] = Math.min(1, density[winners[i]] / MEMBERS.size());
        }
        Beats beats =
                new Beats(working.beatsAt(working.onPeaks(winners, polarity)).seconds(), confidence);
        return new Result(members, density, working.rateHz(), working.firstSeconds(), threshold, beats);
    }

    private static void addGaussians(float[] density, int[] centres, double sigmaSamples) {
        float[] kernel = new float[(int) (4 * sigmaSamples)];
        for (int k = 0; k < kernel.length; k++) {
            kernel[k] = (float) Math.exp(-0.5 * k * k / (sigmaSamples * sigmaSamples));
        }
        for (int centre : centres) {
            for (int i = Math.max(0, centre - kernel.length + 1);
                    i < Math.min(density.length, centre + kernel.length);
                    i++) {
                density[i] += kernel[Math.abs(i - centre)];
            }
        }
    }
}
