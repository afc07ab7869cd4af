package org.rhythmdesk.training.trace;

import java.util.Random;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;

/** Simulates the timing of rhythms that the recordings hold too seldom, such as heart block and atrial flutter. */
final class SimulatedRhythms {
    private final Random random;
    private final RhythmPlan plan = new RhythmPlan();
    private final double sinusSeconds;
    private final double sway;
    private final double breathHz;
    private double now;

    private SimulatedRhythms(Random random) {
        this.random = random;
        sinusSeconds = random.nextDouble() < 0.15 ? random.nextDouble(1.1, 1.9) : random.nextDouble(0.52, 1.15);
        sway = random.nextDouble() < 0.2 ? random.nextDouble(0.05, 0.18) : random.nextDouble(0.005, 0.04);
        breathHz = random.nextDouble(0.1, 0.33);
        now = -random.nextDouble(2, 4);
    }

    /** Simulates one arrhythmia, which may come and go between stretches of sinus rhythm. */
    static RhythmPlan draw(Random random, double seconds) {
        SimulatedRhythms heart = new SimulatedRhythms(random);
        int kind = random.nextInt(20);
        boolean lasting = random.nextDouble() < 0.4;
        while (heart.now < seconds + 1) {
            if (!lasting) {
                heart.sinus(heart.now + random.nextDouble(1, 0.6 * seconds));
            }
            double end = lasting ? seconds + 1 : heart.now + random.nextDouble(2, 0.6 * seconds);
            switch (kind) {
                case 0, 1, 2, 3 -> heart.secondDegreeBlock(end);
                case 4, 5 -> heart.completeBlock(end);
                case 6, 7, 8, 9 -> heart.flutter(end);
                case 10, 11, 12 -> heart.ventricularRun(lasting && kind == 10 ? end : heart.now);
                case 13 -> heart.supraventricularRun(end);
                case 14, 15 -> heart.sickSinus(end);
                case 16 -> heart.paced(end);
                case 17 -> heart.escapeRhythm(end);
                case 18 -> heart.sinusArrest();
                default -> heart.sinus(end);
            }
            if (lasting && heart.now < end) {
                heart.sinus(heart.now + random.nextDouble(1, 8));
            }
        }
        return heart.plan;
    }

    /** Simulates a ventricular tachycardia of 150 to 280 bpm, which may fill the whole time or come and go. */
    static RhythmPlan fastVentricular(Random random, double seconds) {
        SimulatedRhythms heart = new SimulatedRhythms(random);
        double interval = 60 / random.nextDouble(150, 280);
        while (heart.now < seconds + 1) {
            if (random.nextBoolean()) {
                heart.sinus(heart.now + random.nextDouble(1, 0.4 * seconds));
                heart.now += 0.15;
            }
            for (double end = heart.now + random.nextDouble(1, seconds); heart.now < end; ) {
                heart.beat(
                        interval * (1 + 0.025 * random.nextGaussian()), BeatType.VENTRICULAR, RhythmPlan.Atria.NONE, 0);
            }
        }
        return heart.plan;
    }

    private double nextSinusInterval() {
        return sinusSeconds * (1 + sway * Math.sin(2 * Math.PI * breathHz * now) + 0.25 * sway * random.nextGaussian());
    }

    private void beat(double intervalSeconds, BeatType type, RhythmPlan.Atria atria, double delaySeconds) {
        now += intervalSeconds;
        plan.beats.add(new RhythmPlan.Beat(now + delaySeconds, type, atria, delaySeconds));
    }

    private void sinus(double end) {
        while (now < end) {
            beat(nextSinusInterval(), BeatType.NORMAL, RhythmPlan.Atria.SINUS, 0);
        }
    }

    /** Wenckebach periods, single dropped beats, 2:1 block or high-grade block. */
    private void secondDegreeBlock(double end) {
        int conducted = random.nextBoolean() ? 1 : random.nextInt(2, 7);
        int dropped = random.nextDouble() < 0.75 ? 1 : random.nextInt(2, 7);
        double lengthening = dropped == 1 && random.nextBoolean() ? random.nextDouble(0.06, 0.16) : 0;
        while (now < end) {
            for (int i = 0; i < dropped; i++) {
                now += nextSinusInterval();
                plan.blocked.add(now);
            }
            for (int i = 0; i < conducted; i++) {
                double delay = lengthening * (1 - Math.pow(0.5, i));
                beat(nextSinusInterval(), BeatType.NORMAL, RhythmPlan.Atria.SINUS, delay);
            }
        }
    }

    /** The P waves go on at their own rate, with a slow escape rhythm or with none. */
    private void completeBlock(double end) {
        double escapeSeconds = random.nextDouble() < 0.45 ? Double.POSITIVE_INFINITY : random.nextDouble(1.3, 2.6);
        BeatType type = random.nextBoolean() ? BeatType.VENTRICULAR : BeatType.NORMAL;
        for (double at = now + escapeSeconds;
                at < end - 0.3;
                at += escapeSeconds * (1 + 0.01 * random.nextGaussian())) {
            plan.beats.add(new RhythmPlan.Beat(at, type, RhythmPlan.Atria.NONE, 0));
        }
        while (now < end) {
            now += nextSinusInterval();
            plan.blocked.add(now);
        }
    }

    private void flutter(double end) {
        double start = now;
        double cycle = 60 / random.nextDouble(220, 350);
        int ratio = random.nextInt(2, 5);
        double variable = random.nextBoolean() ? random.nextDouble(0.1, 0.6) : 0;
        while (now < Math.max(end, start + 6)) {
            boolean varies = random.nextDouble() < variable;
            double delay = variable > 0 ? random.nextDouble(-0.025, 0.025) : 0;
            beat(cycle * (varies ? random.nextInt(2, 6) : ratio), BeatType.NORMAL, RhythmPlan.Atria.NONE, delay);
        }
        plan.flutter.add(new RhythmPlan.Flutter(new Span(start, now), cycle));
        now += 0.3;
    }

    private void ventricularRun(double end) {
        double interval = 60 / random.nextDouble(100, 215);
        double scatter = random.nextDouble(0.01, 0.08);
        int left = random.nextDouble() < 0.7 ? random.nextInt(2, 7) : random.nextInt(7, 30);
        now += random.nextDouble(0, 0.15);
        while (left-- > 0 || now < end) {
            beat(interval * Math.exp(scatter * random.nextGaussian()), BeatType.VENTRICULAR, RhythmPlan.Atria.NONE, 0);
        }
        now += random.nextDouble(0, 0.5);
    }

    private void supraventricularRun(double end) {
        double interval = 60 / random.nextDouble(130, random.nextDouble() < 0.2 ? 300 : 220);
        RhythmPlan.Atria atria =
                interval < 0.3 || random.nextBoolean() ? RhythmPlan.Atria.NONE : RhythmPlan.Atria.ECTOPIC;
        while (now < end) {
            beat(interval * (1 + 0.012 * random.nextGaussian()), BeatType.SUPRAVENTRICULAR, atria, 0);
        }
        now += random.nextDouble(0, 0.6);
    }

    /** A slow sinus node, whose beats are each followed by a few from an ectopic atrial focus. */
    private void sickSinus(double end) {
        double slow = random.nextDouble(1.3, 2.3);
        double ectopic = random.nextDouble(0.5, 0.85);
        int most = random.nextInt(2, 9);
        while (now < end) {
            beat(slow * Math.exp(0.12 * random.nextGaussian()), BeatType.NORMAL, RhythmPlan.Atria.SINUS, 0);
            for (int left = random.nextInt(most + 1); left > 0; left--) {
                double interval = ectopic * (1 + 0.04 * random.nextGaussian());
                beat(interval, BeatType.SUPRAVENTRICULAR, RhythmPlan.Atria.ECTOPIC, 0);
            }
        }
    }

    private void paced(double end) {
        boolean tracking = random.nextBoolean();
        double interval = random.nextDouble(0.7, 1.1);
        while (now < end) {
            if (tracking) {
                beat(nextSinusInterval(), BeatType.PACED, RhythmPlan.Atria.SINUS, 0);
            } else {
                beat(interval, BeatType.PACED, RhythmPlan.Atria.NONE, 0);
            }
        }
    }

    /** A junctional rhythm, or a slow ventricular one, neither with P waves. */
    private void escapeRhythm(double end) {
        BeatType type = random.nextBoolean() ? BeatType.VENTRICULAR : BeatType.NORMAL;
        double interval = type == BeatType.NORMAL ? random.nextDouble(1, 1.7) : random.nextDouble(0.62, 1.4);
        while (now < end) {
            beat(interval * (1 + 0.01 * random.nextGaussian()), type, RhythmPlan.Atria.NONE, 0);
        }
    }

    private void sinusArrest() {
        double gap = random.nextDouble() < 0.8 ? random.nextDouble(2, 7) : random.nextDouble(7, 30);
        beat(gap, BeatType.NORMAL, random.nextBoolean() ? RhythmPlan.Atria.SINUS : RhythmPlan.Atria.NONE, 0);
    }
}
