package org.rhythmdesk.detect.classic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.rhythmdesk.detect.WorkingLead;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Windows;

/**
 * Correlates the signal with templates averaged from the recording's own beats, one for each morphology. A beat is a
 * place that matches a template in shape and comes near it in size.
 */
public final class MatchedFilter implements ClassicDetector {
    private static final double HALF_WIDTH_SECONDS = 0.12;
    private static final double SAME_MORPHOLOGY = 0.85;
    private static final double LEAST_CORRELATION = 0.8;
    private static final double LEAST_SIZE = 0.35;
    private static final int MOST_TEMPLATES = 4;

    @Override
    public int[] mark(WorkingLead lead) {
        return mark(lead, new Gqrs().mark(lead), new PanTompkins().mark(lead));
    }

    /** Filters with templates of the beats on which two other detectors agree. */
    public int[] mark(WorkingLead lead, int[] first, int[] second) {
        int[] guide = Guide.agreed(lead, first, second);
        float[] band = Butterworth.bandPass(2, lead.rateHz(), 3, 30).zeroPhase(lead.samples());
        int half = lead.samples(HALF_WIDTH_SECONDS);
        float[] score = new float[band.length];
        for (float[] template : templates(band, lead.onPeaks(guide, lead.polarity(guide)), half)) {
            float templateEnergy = Windows.dot(template, template);
            for (int i = 0; i < band.length; i++) {
                float product = 0;
                float energy = 0;
                for (int k = Math.max(0, half - i); k < Math.min(template.length, band.length + half - i); k++) {
                    float value = band[i - half + k];
                    product += value * template[k];
                    energy += value * value;
                }
                if (product > LEAST_SIZE * templateEnergy
                        && product > LEAST_CORRELATION * Math.sqrt((double) energy * templateEnergy)) {
                    score[i] = Math.max(score[i], product / (float) Math.sqrt(templateEnergy));
                }
            }
        }
        return Peaks.dominant(score, lead.samples(0.22), 0);
    }

    private static List<float[]> templates(float[] band, int[] peaks, int half) {
        List<List<float[]>> groups = new ArrayList<>();
        List<float[]> founders = new ArrayList<>();
        for (int peak : peaks) {
            float[] beat = Windows.cut(band, peak - half, 2 * half + 1);
            float[] shape = Windows.standardised(beat);
            int group = 0;
            while (group < groups.size() && Windows.dot(shape, founders.get(group)) < SAME_MORPHOLOGY) {
                group++;
            }
            if (group == groups.size()) {
                groups.add(new ArrayList<>());
                founders.add(shape);
            }
            groups.get(group).add(beat);
        }
        int least = Math.max(Math.min(3, peaks.length), peaks.length / 20);
        return groups.stream()
                .filter(group -> group.size() >= least)
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .limit(MOST_TEMPLATES)
                .map(MatchedFilter::mean)
                .toList();
    }

    private static float[] mean(List<float[]> beats) {
        float[] mean = new float[beats.get(0).length];
        for (float[] beat : beats) {
            for (int i = 0; i < mean.length; i++) {
                mean[i] += beat[i] / beats.size();
            }
        }
        return mean;
    }
}
