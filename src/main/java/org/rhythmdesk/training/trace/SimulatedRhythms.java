package org.rhythmdesk.training.trace;

import java.util.Comparator;
import java.util.Random;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Draws;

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
        sway = random.nextDouble() < 0.25 ? random.nextDouble(0.05, 0.18) : random.nextDouble(0.005, 0.04);
        breathHz = random.nextDouble(0.1, 0.33);
        now = -random.nextDouble(2, 4);
    }

    /** Simulates one arrhythmia, which may come and go between stretches of sinus rhythm. */
    static RhythmPlan draw(Random random, double seconds) {
        SimulatedRhythms heart = new SimulatedRhythms(random);
        int kind = random.nextInt(36);
        boolean lasting = random.nextDouble() < 0.4;
        while (heart.now < seconds + 1) {
            if (!lasting) {
                heart.sinus(heart.now + random.nextDouble(1, 0.5 * seconds + 1));
            }
            double end = lasting ? seconds + 1 : heart.now + random.nextDouble(2.5, 0.6 * seconds + 3);
            switch (kind) {
                case 0, 1, 2, 3 -> heart.wenckebach(end);
                case 4, 5, 6 -> heart.secondDegreeBlock(end);
                case 7, 8, 9 -> heart.completeBlock(end);
                case 10, 11, 12, 13 -> heart.flutter(end);
                case 14, 15 -> heart.ventricularRun(lasting && kind == 14 ? end : heart.now);
                case 16, 17 -> heart.supraventricularRun(end);
                case 18 -> heart.sickSinus(end);
                case 19, 20 -> heart.paced(end);
                case 21, 22, 23 -> heart.lowerPacemaker(end, BeatType.NORMAL);
                case 24, 25 -> heart.lowerPacemaker(end, BeatType.VENTRICULAR);
                case 26, 27, 28 -> heart.ectopicAtrialRhythm(end);
                case 29 -> heart.sinusArrest();
                case 30, 31, 32 -> heart.atrialEctopy(end);
                case 33, 34 -> heart.ventricularEctopy(end);
                default -> heart.sinus(end);
            }
            if (lasting && heart.now < end) {
                heart.sinus(heart.now + random.nextDouble(1, 8));
            }
        }
        heart.plan.beats.sort(Comparator.comparingDouble(RhythmPlan.Beat::seconds));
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

    /** Simulates complete block throughout, with a ventricular escape rhythm of 15 to 45 bpm. */
    static RhythmPlan slowEscape(Random random, double seconds) {
        SimulatedRhythms heart = new SimulatedRhythms(random);
        double escape = 60 / random.nextDouble(15, 45);
        for (double at = -random.nextDouble(escape);
                at < seconds + 1;
                at += escape * (1 + 0.02 * random.nextGaussian())) {
            heart.plan.beats.add(new RhythmPlan.Beat(at, BeatType.VENTRICULAR, RhythmPlan.Atria.NONE, 0));
        }
        double cycle = random.nextDouble(0.42, 1);
        while (heart.now < seconds + 1) {
            heart.dropBeat(cycle * (1 + 0.015 * random.nextGaussian()), RhythmPlan.Atria.SINUS);
        }
        heart.name(-1, TraceOutput.COMPLETE_BLOCK);
        return heart.plan;
    }

    /** Simulates a narrow tachycardia of 200 to 310 bpm throughout. */
    static RhythmPlan fastest(Random random, double seconds) {
        SimulatedRhythms heart = new SimulatedRhythms(random);
        double interval = 60 / random.nextDouble(200, 310);
        while (heart.now < seconds + 1) {
            heart.beat(
                    interval * (1 + 0.01 * random.nextGaussian()), BeatType.SUPRAVENTRICULAR, RhythmPlan.Atria.NONE, 0);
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

    private void name(double startSeconds, TraceOutput rhythm) {
        plan.named.add(new RhythmPlan.Named(new Span(startSeconds, now + 0.3), rhythm));
    }

    private void dropBeat(double intervalSeconds, RhythmPlan.Atria atria) {
        now += intervalSeconds;
        plan.blocked.add(new RhythmPlan.Blocked(now, atria));
    }

    /** The PR interval grows, most at first or most at last, until a beat is dropped. The sinus node may slow meanwhile. */
    private void wenckebach(double end) {
        double start = now + 0.4;
        double growth = Math.min(random.nextDouble(0.05, 0.26), 0.33 * sinusSeconds);
        double curve = Draws.logUniform(random, 0.5, 2.5);
        double slowing = random.nextBoolean() ? 0 : random.nextDouble(0.3);
        int usual = random.nextInt(2, 8);
        do {
            int conducted = random.nextBoolean() ? usual : random.nextInt(2, 9);
            for (int i = 0; i < conducted; i++) {
                double along = i / (conducted - 1.0);
                beat(
                        nextSinusInterval() * (1 + slowing * along * along),
                        BeatType.NORMAL,
                        RhythmPlan.Atria.SINUS,
                        growth * Math.pow(along, curve) + 0.004 * random.nextGaussian());
            }
            dropBeat(nextSinusInterval() * (1 + slowing), RhythmPlan.Atria.SINUS);
        } while (now < end);
        beat(nextSinusInterval() * (1 + slowing), BeatType.NORMAL, RhythmPlan.Atria.SINUS, -random.nextDouble(0.04));
        name(start, TraceOutput.WENCKEBACH);
    }

    /** Single dropped beats at a constant PR interval, 2:1 block or high-grade block. */
    private void secondDegreeBlock(double end) {
        double start = now - 0.3;
        int conducted = random.nextDouble() < 0.6 ? 1 : random.nextInt(2, 6);
        int dropped = random.nextDouble() < 0.75 ? 1 : random.nextInt(2, 7);
        double quickened = Math.min(1, random.nextDouble(0.65, 1.2) / sinusSeconds);
        // A cycle that holds a QRS complex is often a little shorter than one that does not.
        double shortened = random.nextDouble(0.92, 1);
        while (now < end) {
            for (int i = random.nextDouble() < 0.8 ? dropped : random.nextInt(1, 3); i > 0; i--) {
                dropBeat(nextSinusInterval() * quickened * shortened, RhythmPlan.Atria.SINUS);
            }
            for (int i = random.nextDouble() < 0.8 ? conducted : random.nextInt(1, 4); i > 0; i--) {
                beat(nextSinusInterval() * quickened, BeatType.NORMAL, RhythmPlan.Atria.SINUS, 0);
            }
        }
        name(start, TraceOutput.SECOND_DEGREE_BLOCK);
    }

    /** The P waves go on at their own rate, with a slow escape rhythm or with none. */
    private void completeBlock(double end) {
        double start = now + 0.3;
        double quickened = Math.min(1, random.nextDouble(0.55, 1.1) / sinusSeconds);
        double escapeSeconds = random.nextDouble() < 0.2
                ? Double.POSITIVE_INFINITY
                : random.nextDouble(Math.max(1.1, 1.25 * quickened * sinusSeconds), 2.5);
        BeatType type = random.nextDouble() < 0.3 ? BeatType.VENTRICULAR : BeatType.NORMAL;
        double until = Double.isInfinite(escapeSeconds) ? end : Math.max(end, now + 3.5 * escapeSeconds);
        for (double at = now + escapeSeconds;
                at < until - 0.1;
                at += escapeSeconds * (1 + 0.012 * random.nextGaussian())) {
            plan.beats.add(new RhythmPlan.Beat(at, type, RhythmPlan.Atria.NONE, 0));
        }
        while (now < until) {
            dropBeat(nextSinusInterval() * quickened, RhythmPlan.Atria.SINUS);
        }
        name(start, Double.isInfinite(escapeSeconds) ? TraceOutput.SECOND_DEGREE_BLOCK : TraceOutput.COMPLETE_BLOCK);
    }

    /** Early atrial beats, alone, in bigeminy or in pairs. The earliest may not be conducted, which mimics block. */
    private void atrialEctopy(double end) {
        double share = random.nextDouble() < 0.25 ? 1 : random.nextDouble(0.15, 0.7);
        double coupling = random.nextDouble(0.5, 0.85);
        double scatter = random.nextDouble(0.01, 0.15);
        double blockedShare = random.nextDouble() < 0.3 ? random.nextDouble(0.3, 1) : 0;
        while (now < end) {
            beat(nextSinusInterval(), BeatType.NORMAL, RhythmPlan.Atria.SINUS, 0);
            if (random.nextDouble() >= share) {
                continue;
            }
            if (random.nextDouble() < blockedShare) {
                dropBeat(Math.min(0.65 * sinusSeconds, random.nextDouble(0.36, 0.55)), RhythmPlan.Atria.ECTOPIC);
            } else {
                for (int left = random.nextDouble() < 0.15 ? 2 : 1; left > 0; left--) {
                    double early = Math.min(0.88, coupling * Math.exp(scatter * random.nextGaussian()));
                    beat(
                            Math.max(0.33, early * Math.min(1.1, sinusSeconds)),
                            BeatType.SUPRAVENTRICULAR,
                            RhythmPlan.Atria.ECTOPIC,
                            0);
                }
            }
            now += sinusSeconds * random.nextDouble(0.25);
        }
    }

    /** Ventricular beats after every first, second or third sinus beat. The sinus node keeps its time through them. */
    private void ventricularEctopy(double end) {
        int between = random.nextInt(1, 4);
        double coupling = Math.max(0.36, random.nextDouble(0.48, 0.85) * Math.min(1, sinusSeconds));
        boolean interpolated = sinusSeconds > coupling + 0.5 && random.nextBoolean();
        while (now < end) {
            for (int left = random.nextDouble() < 0.8 ? between : random.nextInt(1, 6); left > 0; left--) {
                beat(nextSinusInterval(), BeatType.NORMAL, RhythmPlan.Atria.SINUS, 0);
            }
            plan.beats.add(new RhythmPlan.Beat(
                    now + coupling * (1 + 0.03 * random.nextGaussian()),
                    BeatType.VENTRICULAR,
                    RhythmPlan.Atria.NONE,
                    0));
            if (interpolated) {
                beat(nextSinusInterval(), BeatType.NORMAL, RhythmPlan.Atria.SINUS, random.nextDouble(0.1));
            } else {
                dropBeat(nextSinusInterval(), RhythmPlan.Atria.SINUS);
            }
        }
    }

    /** Another atrial focus leads at under 100 bpm, a little faster than the sinus node or after that has slowed. */
    private void ectopicAtrialRhythm(double end) {
        double start = now + 0.3;
        double interval = Math.max(0.62, Math.min(1.5, sinusSeconds * random.nextDouble(0.65, 1.15)));
        double scatter = random.nextDouble(0.005, 0.05);
        for (int count = 0; now < end || count < 3; count++) {
            beat(interval * (1 + scatter * random.nextGaussian()), BeatType.UNKNOWN, RhythmPlan.Atria.FOCUS, 0);
        }
        name(start, TraceOutput.ECTOPIC_ATRIAL);
        now += random.nextDouble(0.3);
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
        double interval =
                Math.min(0.75 * sinusSeconds, 60 / random.nextDouble(105, random.nextDouble() < 0.15 ? 300 : 200));
        double scatter = random.nextBoolean() ? 0.012 : random.nextDouble(0.012, 0.07);
        // A run without a seen onset is told from sinus tachycardia only by its rate.
        BeatType type = plan.beats.isEmpty() && interval > 0.38 ? BeatType.UNKNOWN : BeatType.SUPRAVENTRICULAR;
        RhythmPlan.Atria atria = interval < 0.3 || interval < 0.45 && random.nextBoolean()
                ? RhythmPlan.Atria.NONE
                : RhythmPlan.Atria.ECTOPIC;
        while (now < end) {
            beat(interval * (1 + scatter * random.nextGaussian()), type, atria, 0);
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
                plan.doubtful.add(
                        new RhythmPlan.Named(new Span(now - interval, now + 0.4), TraceOutput.ECTOPIC_ATRIAL));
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

    /**
     * A junctional rhythm or a slow ventricular one. The atria stand still, are driven from below, or keep nearly the same
     * rate, so that their P waves drift into the QRS complexes and out again.
     */
    private void lowerPacemaker(double end, BeatType type) {
        double start = now + 0.3;
        double interval = Math.max(
                0.62,
                random.nextBoolean()
                        ? sinusSeconds * random.nextDouble(0.8, 1.25)
                        : random.nextDouble(0.75, type == BeatType.NORMAL ? 1.7 : 1.4));
        int atria = random.nextInt(3);
        int count = (int) Math.max(3, Math.ceil((end - now) / interval));
        double drift = random.nextDouble(0.12, 0.3);
        double scatter = random.nextDouble(0.004, type == BeatType.NORMAL ? 0.025 : 0.06);
        for (int i = 0; i < count; i++) {
            beat(
                    interval * (1 + scatter * random.nextGaussian()),
                    type,
                    atria == 0 ? RhythmPlan.Atria.RETROGRADE : RhythmPlan.Atria.NONE,
                    0);
            if (atria == 1) {
                plan.blocked.add(new RhythmPlan.Blocked(
                        now + Math.min(drift, 0.08 + 0.05 * Math.min(i, count - 1 - i)) + 0.012 * random.nextGaussian(),
                        RhythmPlan.Atria.SINUS));
            }
        }
        if (type == BeatType.NORMAL) {
            name(start, TraceOutput.JUNCTIONAL);
        }
    }

    private void sinusArrest() {
        double gap = random.nextDouble() < 0.8 ? random.nextDouble(2, 7) : random.nextDouble(7, 30);
        beat(gap, BeatType.NORMAL, random.nextBoolean() ? RhythmPlan.Atria.SINUS : RhythmPlan.Atria.NONE, 0);
    }
}
