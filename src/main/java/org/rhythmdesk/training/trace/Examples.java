package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Draws;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.simulation.monitor.Interference;
import org.rhythmdesk.training.data.NoiseBank;

/** Draws training examples: stretches of real or composed traces, altered and corrupted at random. */
final class Examples {
    private static final double DONOR_STRETCH_SECONDS = 120;

    /** Makes a clean trace of a given length, or a shorter one if its record is short. */
    @FunctionalInterface
    interface Source {
        LabelledTrace draw(Random random, int length);
    }

    private final List<Source> sources = new ArrayList<>();
    private final List<Double> shares = new ArrayList<>();
    private final List<BeatDonor> donors = new ArrayList<>();

    /** The donors who have ventricular beats. */
    private final List<BeatDonor> lenders = new ArrayList<>();

    private final NoiseBank noises;
    private final double noisyShare;

    /** Starts without sources. A share of the examples will get noise that can rival the beats. */
    Examples(NoiseBank noises, double noisyShare) {
        this.noises = noises;
        this.noisyShare = noisyShare;
    }

    /** Adds a source that gives a share of the examples. The shares need not add up to one. */
    Examples with(double share, Source source) {
        if (share > 0) {
            sources.add(source);
            shares.add(share);
        }
        return this;
    }

    Examples with(double share, List<LabelledTrace> traces) {
        return traces.isEmpty() ? this : with(share, (random, length) -> cut(random, traces, length));
    }

    /** Adds the waves of some traces, laid on recorded rhythms, on simulated ones, and on fast ventricular ones. */
    Examples withComposed(Recipe.Shares shares, List<LabelledTrace> traces, Function<Random, RhythmPlan> recorded) {

        for (LabelledTrace trace : traces) {
            double seconds = trace.whole().endSeconds();
            for (double start = 0; start < seconds; start += 2 * DONOR_STRETCH_SECONDS) {
                BeatDonor.of(trace, new Span(start, start + DONOR_STRETCH_SECONDS))
                        .ifPresent(donors::add);
            }
        }
        donors.stream().filter(donor -> !donor.ventricular().isEmpty()).forEach(lenders::add);
        if (lenders.isEmpty()) {
            return this;
        }
        with(shares.recordedTiming(), (random, length) -> {
            double spare = Math.max(0.1, 62 - length / LabelledTrace.RATE_HZ);
            double start = spare / 2 + random.nextDouble(-1, 1) * Math.min(5, spare / 2);
            return new Composer(random, donors, lenders, length).compose(recorded.apply(random), start);
        });
        with(
                shares.simulatedTiming(),
                (random, length) -> new Composer(random, donors, lenders, length)
                        .compose(SimulatedRhythms.draw(random, length / LabelledTrace.RATE_HZ), 0));
        return with(
                shares.fastVentricular(),
                (random, length) -> new Composer(random, donors, lenders, length)
                        .compose(SimulatedRhythms.fastVentricular(random, length / LabelledTrace.RATE_HZ), 0));
    }

    /** Adds the donors' waves on a further kind of rhythm. It follows {@link #withComposed}, which finds the donors. */
    Examples withPlanned(double share, BiFunction<Random, Double, RhythmPlan> plan, Consumer<Corruptions> afterwards) {
        return lenders.isEmpty()
                ? this
                : with(share, (random, length) -> {
                    LabelledTrace trace = new Composer(random, donors, lenders, length)
                            .compose(plan.apply(random, length / LabelledTrace.RATE_HZ), 0);
                    afterwards.accept(new Corruptions(random, trace));
                    return trace;
                });
    }

    /** Draws one example, whose polarity and size are random too. */
    LabelledTrace draw(Random random, int length) {
        LabelledTrace trace = clean(random, length);
        if (!trace.finished && random.nextDouble() < 0.04) {
            changeShape(random, trace, clean(random, length));
        }
        double leastHeight = trace.finished ? 0.03 : corrupt(random, trace);
        float[] shaped = trace.signal;
        if (random.nextDouble() < 0.15) {
            shaped = Butterworth.lowPass(2, LabelledTrace.RATE_HZ, random.nextDouble(16, 35))
                    .zeroPhase(shaped);
        }
        if (random.nextDouble() < 0.15) {
            shaped = Butterworth.highPass(1, LabelledTrace.RATE_HZ, random.nextDouble(0.3, 3))
                    .causal(shaped);
        }
        float polarity = random.nextBoolean() ? 1 : -1;
        for (int i = 0; i < shaped.length; i++) {
            trace.signal[i] = polarity * shaped[i];
        }
        if (random.nextDouble() < 0.08) {
            new Interference(random, trace.signal)
                    .quantise(Draws.logUniform(random, 0.003, 0.25 * Math.min(0.2, leastHeight)));
        }
        double size = random.nextDouble();
        trace.heightMillivolts = size < 0.07
                ? Double.NaN
                : size < 0.5
                        ? Draws.logUniform(random, 0.045, 0.9)
                        : Math.exp(0.4 * random.nextGaussian() - 0.2) * trace.heightMillivolts;
        return trace;
    }

    private LabelledTrace clean(Random random, int length) {
        double left =
                random.nextDouble(shares.stream().mapToDouble(share -> share).sum());
        int source = 0;
        for (; source < shares.size() - 1 && left >= shares.get(source); source++) {
            left -= shares.get(source);
        }
        return sources.get(source).draw(random, length);
    }

    /** Cuts near an ectopic beat or in fibrillation more often than chance would, since both are rare. */
    static LabelledTrace cut(Random random, List<LabelledTrace> traces, int length) {
        double speed =
                Math.exp(random.nextDouble() < 0.04 ? random.nextDouble(0.25, 0.7) : random.nextDouble(-0.2, 0.2));
        int attempts = random.nextBoolean() ? 1 : 12;
        while (true) {
            LabelledTrace trace = traces.get(random.nextInt(traces.size()));
            int fitting = Math.min(length, (int) (trace.signal.length / speed) & ~1);
            int taken = (int) (fitting * speed);
            int start = random.nextInt(Math.max(1, trace.signal.length - taken));
            double middle = (start + taken / 2.0) / LabelledTrace.RATE_HZ;
            if (--attempts == 0
                    || trace.at(TraceOutput.VENTRICULAR_FIBRILLATION, middle) == LabelledTrace.YES
                    || trace.hasEctopyNear(middle)) {
                double turn = random.nextDouble() < 0.4 ? random.nextDouble(-1, 1) : 0;
                LabelledTrace cut = trace.cut(start, fitting, speed, turn);
                if (speed > 1.28) {
                    // So much faster, a wide beat looks narrow and sinus rhythm looks ectopic.
                    cut.beats.replaceAll(beat -> new LabelledTrace.Beat(beat.seconds(), BeatType.UNKNOWN));
                    cut.set(cut.whole(), LabelledTrace.UNKNOWN, TraceOutput.ATRIAL_FLUTTER);
                }
                return cut;
            }
        }
    }

    /** Goes on with other beats, often smaller, as when a bundle branch block comes or goes. */
    private static void changeShape(Random random, LabelledTrace trace, LabelledTrace other) {
        double[] own = trace.beatTimes().seconds();
        double[] next = other.beatTimes().seconds();
        if (own.length < 3) {
            return;
        }
        int last = random.nextInt(own.length - 1);
        double joint = own[last] + 0.6 * (own[last + 1] - own[last]);
        double entry = next.length < 2 ? 0 : next[0] + 0.6 * (next[1] - next[0]);
        trace.continueWith(joint, other, entry, 0.2 * Math.pow(7, random.nextDouble()));
        Span around = new Span(joint - 2, joint + 2);
        trace.set(around, LabelledTrace.UNKNOWN, ReferenceLabels.RHYTHMS);
        trace.beats.replaceAll(beat -> beat.seconds() > around.startSeconds()
                ? new LabelledTrace.Beat(beat.seconds(), BeatType.UNKNOWN)
                : beat);
    }

    /** Returns the height of the smallest beats that it leaves, as a share of the usual one's. */
    private double corrupt(Random random, LabelledTrace trace) {
        Corruptions corruptions = new Corruptions(random, trace);
        int length = trace.signal.length;
        boolean marked = trace.beats.size() >= 3;
        if (random.nextDouble() < 0.04) {
            corruptions.tallTWaves();
        }
        double event = random.nextDouble();
        if (random.nextDouble() < (event < 0.1 ? 0.3 : 0.04)) {
            corruptions.tallPWaves();
        }
        if (event < 0.1) {
            new RhythmEdits(random, trace).pause();
        } else if (event < 0.155) {
            new RhythmEdits(random, trace).secondDegreeBlock();
        } else if (event < 0.23) {
            new RhythmEdits(random, trace).otherPacemaker();
        }
        double least = marked && random.nextDouble() < (event < 0.23 ? 0.05 : 0.14) ? corruptions.turn() : 1;
        double floor = Math.min(least / 7, corruptions.logUniform(0.002, 0.035));
        corruptions.noise(
                random.nextBoolean()
                        ? noises.draw(random, length)
                        : Noises.band(random, length, LabelledTrace.RATE_HZ, 0.5, random.nextDouble(25, 60)),
                floor,
                false);
        if (random.nextDouble() < noisyShare * (event < 0.23 ? 0.6 : 1)) {
            double level = random.nextDouble() < 0.6 ? corruptions.logUniform(0.04, 0.3) : random.nextDouble(0.2, 0.7);
            // Small beats that noise had buried would teach the network to see beats in any pause.
            level = least < 0.3 ? Math.min(level, 0.2) : level;
            boolean burst = random.nextBoolean();
            corruptions.noise(noises.draw(random, length), (burst ? 1.3 : 1) * level * least, burst);
        }
        if (random.nextDouble() < 0.15) {
            corruptions.wander();
        }
        if (random.nextDouble() < 0.06) {
            corruptions.jolts();
        }
        if (random.nextDouble() < 0.04) {
            corruptions.hum();
        }
        double fault = random.nextDouble();
        if (fault < 0.02) {
            corruptions.clip();
        } else if (fault < 0.045) {
            corruptions.saturate(noises.draw(random, length));
        } else if (fault < 0.057) {
            corruptions.thrash(noises.draw(random, length));
        } else if (fault < 0.08) {
            corruptions.loseContact();
            corruptions.noise(Noises.band(random, length, LabelledTrace.RATE_HZ, 0.5, 45), floor, false);
        } else if (fault < 0.095) {
            corruptions.disconnect();
        } else if (fault < 0.11) {
            corruptions.spikes();
        }
        return least;
    }
}
