package org.rhythmdesk.cli.common;

import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.recording.Kind;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options of every command that reads recordings. */
public final class ReadingOptions {
    @Option(
            names = "--kind",
            paramLabel = "icm|ear",
            description = "Picks the default lead and detector. Default: icm.")
    public Kind kind = Kind.ICM;

    @Option(
            names = "--channel",
            paramLabel = "NAME",
            description = "The lead, by name or 0-based index. Default: the first ECG lead.")
    @Nullable
    public String channel;

    @Option(
            names = "--reference",
            paramLabel = "NAME",
            description = "The clean lead beside an ear lead, by name or index.")
    @Nullable
    public String reference;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            converter = Rate.class,
            description = "The sampling rate, in place of any that a file states.")
    @Nullable
    public Double rateHz;

    @Option(
            names = "--unit",
            paramLabel = "V|mV|uV",
            converter = Unit.class,
            description = "The unit, for files that don't state it.")
    @Nullable
    public String unit;

    @Option(
            names = "--part",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Which episode, from 1, of a file that holds several. analyze and import take them all.")
    @Nullable
    public Integer part;

    public ReadOptions toReadOptions() {
        return new ReadOptions(kind, channel, reference, rateHz, unit, part);
    }

    public static final class Rate implements CommandLine.ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            String number = text.replace(',', '.');
            if (!number.matches("\\d+\\.?\\d*([eE]\\+?0?\\d)?") || Double.parseDouble(number) <= 0) {
                throw new CommandLine.TypeConversionException("'" + text + "' is no positive number of hertz");
            }
            return Double.valueOf(number);
        }
    }

    public static final class Unit implements CommandLine.ITypeConverter<String> {
        @Override
        public String convert(String text) {
            if (!Units.isVoltage(text)) {
                throw new CommandLine.TypeConversionException("'" + text + "' is not V, mV or uV");
            }
            return text;
        }
    }
}
