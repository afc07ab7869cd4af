package org.rhythmdesk.cli.common;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.PaperSettings;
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

    @Option(
            names = "--paper-speed",
            paramLabel = "MM/S",
            converter = Speed.class,
            description = "The speed of printed strips, in place of the document's.")
    @Nullable
    public Double mmPerSecond;

    @Option(
            names = "--paper-gain",
            paramLabel = "MM/MV",
            converter = Gain.class,
            description = "The gain of printed strips, in place of the document's.")
    @Nullable
    public Double mmPerMillivolt;

    @Option(
            names = "--paper-rows",
            paramLabel = "down|up|N/M",
            converter = Rows.class,
            description = "How printed rows follow each other; 2/3 reads the second channel of strips that hold three.")
    public PaperSettings rows = PaperSettings.NONE;

    public ReadOptions toReadOptions() {
        PaperSettings paper =
                new PaperSettings(mmPerSecond, mmPerMillivolt, rows.channels(), rows.channel(), rows.bottomFirst());
        return new ReadOptions(
                kind,
                channel,
                reference,
                rateHz,
                unit,
                part,
                paper.equals(PaperSettings.NONE) ? Map.of() : Map.of(ReadOptions.EVERY_LAYOUT, paper));
    }

    private static PaperSettings checked(String text, Supplier<PaperSettings> settings) {
        try {
            return settings.get();
        } catch (NumberFormatException notANumber) {
            throw new CommandLine.TypeConversionException("'" + text + "' is no number");
        } catch (IllegalArgumentException outOfRange) {
            throw new CommandLine.TypeConversionException(outOfRange.getMessage());
        }
    }

    public static final class Speed implements CommandLine.ITypeConverter<Double> {
        @Override
        public @Nullable Double convert(String text) {
            return checked(text, () -> new PaperSettings(Double.valueOf(text.replace(',', '.')), null, 0, 1, false))
                    .mmPerSecond();
        }
    }

    public static final class Gain implements CommandLine.ITypeConverter<Double> {
        @Override
        public @Nullable Double convert(String text) {
            return checked(text, () -> new PaperSettings(null, Double.valueOf(text.replace(',', '.')), 0, 1, false))
                    .mmPerMillivolt();
        }
    }

    public static final class Rows implements CommandLine.ITypeConverter<PaperSettings> {
        @Override
        public PaperSettings convert(String text) {
            if (text.equals("down") || text.equals("up")) {
                return new PaperSettings(null, null, 1, 1, text.equals("up"));
            }
            if (!text.matches("\\d{1,2}/[1-9]\\d?")) {
                throw new CommandLine.TypeConversionException(
                        "'" + text + "' is not down, up, or a channel such as 2/3");
            }
            String[] numbers = text.split("/");
            return checked(
                    text,
                    () -> new PaperSettings(
                            null, null, Integer.parseInt(numbers[1]), Integer.parseInt(numbers[0]), false));
        }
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
