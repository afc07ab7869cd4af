package org.rhythmdesk.io;

import static org.rhythmdesk.recording.Warning.Kind.AMPLITUDE;
import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.io.IOException;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Loads the channels of one open file as leads: settles the rate and the unit of each, and checks its size. */
final class LeadLoader {
    /** A program sets the level for all of the reading under the name of the public class. */
    private static final System.Logger LOG = System.getLogger(Recordings.class.getName());

    private static final float LARGEST_VALUE = 1e12f;
    private static final double SAME_RATE = 1e-3;

    private final SignalFile file;
    private final ReadOptions options;
    private final LeadChoice choice;
    private final Consumer<Warning> warnings;

    /** The user's rate over the file's, for the first lead that was read. It holds for all of the file's times. */
    private double rateRatio = Double.NaN;

    LeadLoader(SignalFile file, ReadOptions options, LeadChoice choice, Consumer<Warning> warnings) {
        this.file = file;
        this.options = options;
        this.choice = choice;
        this.warnings = warnings;
    }

    /** Returns the user's rate over the file's, or 1 unless a lead that was loaded had both. */
    double rateRatio() {
        return Double.isNaN(rateRatio) ? 1 : rateRatio;
    }

    Lead load(Channel channel) throws IOException, UserException {
        Double expectedHz = givenHz(channel.rateHz());
        Double givenHz = expectedHz;
        if (expectedHz == null && !Double.isNaN(channel.rateHz())) {
            expectedHz = channel.rateHz();
        }
        long expected = channel.length().samples();
        if (expectedHz != null && expected > 0) {
            checkSize(expectedHz, expected);
        }
        Channel.Samples samples = givenHz == null
                ? channel.loader().load(Channel.WHOLE)
                : channel.loader().loadAt(givenHz);
        float[] values = samples.values();
        if (values.length == 0) {
            throw new UserException(file.main(), "it holds no samples of " + channel.name());
        }
        double rateHz = rateHz(samples.rateHz(), givenHz);
        checkSize(rateHz, values.length);
        OptionalDouble scale = millivoltsPerValue(channel, Amplitude.of(values, rateHz));
        double factor = scale.orElse(1);
        for (int i = 0; i < values.length; i++) {
            float value = (float) (values[i] * factor);
            values[i] = Math.abs(value) <= LARGEST_VALUE ? value : Float.NaN;
        }
        LOG.log(
                System.Logger.Level.DEBUG,
                "Read {0} samples at {1} Hz, scaled by {2} to millivolts",
                values.length,
                rateHz,
                scale.isPresent() ? String.valueOf(factor) : "nothing");
        Lead lead = new Lead(channel.name(), rateHz, values, scale.isPresent());
        Plausibility.check(
                lead,
                scale.equals(Units.millivoltsPer(channel.unit())) ? channel.unit() : String.valueOf(options.unit()),
                warnings);
        return lead;
    }

    /** The rate that the user's word gives a lead; null if there is none. A printed trace has no rate to correct. */
    private @Nullable Double givenHz(double statedHz) {
        Double givenHz = options.rateHz();
        if (givenHz != null && file.provenance() != null) {
            warnings.accept(TIMING.because(
                    "A trace from a page takes its times from the paper's speed, so --rate was not used"));
            return null;
        }
        return givenHz == null
                        || Double.isNaN(rateRatio * statedHz)
                        || Math.abs(rateRatio * statedHz / givenHz - 1) < SAME_RATE
                ? givenHz
                : Double.valueOf(rateRatio * statedHz);
    }

    private void checkSize(double rateHz, long samples) throws UserException {
        Limits.checkLength(file.main(), samples);
        Limits.checkTiming(file.main(), rateHz, samples);
        Limits.checkMemory(file.main(), rateHz, samples, Runtime.getRuntime().maxMemory());
    }

    /**
     * Returns the factor to millivolts, or empty if it is unknown. The file's unit is used, unless it is absent or
     * implausible for an ECG and the user has named another.
     */
    private OptionalDouble millivoltsPerValue(Channel channel, Amplitude amplitude) throws UserException {
        OptionalDouble stated = Units.millivoltsPer(channel.unit());
        if (stated.isPresent() && amplitude.isPlausible(stated.getAsDouble())) {
            return stated;
        }
        if (options.unit() != null) {
            return OptionalDouble.of(Units.millivoltsPer(options.unit())
                    .orElseThrow(() -> new UserException("--unit takes V, mV or uV, not " + options.unit())));
        }
        if (stated.isEmpty()) {
            warnings.accept(AMPLITUDE.because("The amplitude is uncalibrated: "
                    + (Units.canBeVoltage(channel.unit())
                            ? "the file gives no unit for " + channel.name() + " (--unit sets one)"
                            : channel.name() + " is in " + channel.unit())));
        }
        return stated;
    }

    private double rateHz(double statedHz, @Nullable Double givenHz) throws IOException, UserException {
        if (givenHz == null) {
            if (Double.isNaN(statedHz)) {
                throw choice.ask(
                        AmbiguousFileException.Question.RATE, "it states no sampling rate; give one with --rate HZ");
            }
            return statedHz;
        }
        rateRatio = Double.isNaN(rateRatio) ? givenHz / statedHz : rateRatio;
        if (Math.abs(givenHz / statedHz - 1) > SAME_RATE) {
            warnings.accept(TIMING.because(String.format(
                    Locale.ROOT,
                    "The file gives %.6g Hz, but was read at %.6g Hz, as --rate says",
                    statedHz,
                    givenHz)));
        }
        return givenHz;
    }
}
