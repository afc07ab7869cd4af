package org.rhythmdesk.simulation;

import java.util.Random;

/** Simulated episodes of random rhythms, for training. */
public final class RandomEpisodes {
    private RandomEpisodes() {}

    /** A minute in which one rhythm follows another. */
    public static SimulatedEcg minute(Random random) {
        SimulatedEcg ecg = new SimulatedEcg(random.nextLong(), 0)
                .tWaves(random.nextDouble() < 0.2 ? random.nextDouble(1.5, 3.5) : 1);
        double bpm = random.nextDouble() < 0.2 ? random.nextDouble(28, 50) : random.nextDouble(50, 125);
        double seconds = 0;
        while (seconds < 62) {
            double length = random.nextDouble(12, 50);
            int rhythm = random.nextInt(20);
            if (rhythm < 2) {
                ecg.paced(length, random.nextDouble(55, 100));
            } else if (rhythm < 4) {
                ecg.sinus(length, bpm);
            } else if (rhythm < 8) {
                ecg.ectopy(
                        length,
                        Math.min(bpm, 105),
                        rhythm == 4 ? 1 : random.nextDouble(0.05, 0.5),
                        random.nextBoolean());
            } else if (rhythm < 11) {
                ecg.af(length, random.nextDouble(50, 145));
            } else if (rhythm < 14) {
                ecg.tachycardia(length, random.nextDouble(145, 240), rhythm > 11);
            } else if (rhythm < 15) {
                ecg.fibrillation(length, random.nextDouble() < 0.3);
            } else {
                double gap = random.nextDouble() < 0.8 ? random.nextDouble(2, 8) : random.nextDouble(8, 40);
                ecg.sinus(length / 4, bpm).pause(gap, random.nextBoolean()).sinus(length / 4, bpm);
                length = length / 2 + gap;
            }
            seconds += length;
        }
        return ecg;
    }
}
