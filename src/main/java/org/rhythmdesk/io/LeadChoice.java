package org.rhythmdesk.io;

import static org.rhythmdesk.recording.Warning.Kind.LEAD;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Chooses among a file's channels: by what the user said, else by name, else by signal, else by asking. */
final class LeadChoice {
    private static final int PREVIEW_SECONDS = 30;
    private static final double GUESSED_RATE_HZ = 250;

    private final SignalFile file;
    private final List<Channel> channels;
    private final ReadOptions options;
    private final Consumer<Warning> warnings;

    LeadChoice(SignalFile file, ReadOptions options, Consumer<Warning> warnings) {
        this.file = file;
        this.channels = file.channels();
        this.options = options;
        this.warnings = warnings;
    }

    Channel lead() throws IOException, UserException {
        if (options.channel() != null) {
            return named(options.channel(), "--channel");
        }
        return options.kind() == Kind.EAR ? ear() : ecgLeads(1).get(0);
    }

    /** The clean lead beside the chosen one, if the user named one or an ear lead has an ECG beside it. */
    @Nullable
    Channel reference(Channel lead) throws UserException {
        if (options.reference() != null) {
            return named(options.reference(), "--reference");
        }
        return options.kind() != Kind.EAR
                ? null
                : channels.stream()
                        .filter(other -> !other.equals(lead) && isEcg(other))
                        .findFirst()
                        .orElse(null);
    }

    /** Up to {@code most} ECG leads, at least one, in the file's order. */
    List<Channel> ecgLeads(int most) throws IOException, UserException {
        List<Channel> named = channels.stream().filter(LeadChoice::isEcg).toList();
        return named.isEmpty() ? bySignal(most) : named.size() == 1 ? named : alive(named, most);
    }

    private List<Channel> alive(List<Channel> leads, int most) throws IOException, UserException {
        List<Channel> chosen = new ArrayList<>();
        List<Channel> dead = new ArrayList<>();
        for (int i = 0; i < leads.size() && chosen.size() < most; i++) {
            (isAlive(leads.get(i)) ? chosen : dead).add(leads.get(i));
        }
        if (chosen.isEmpty()) {
            return leads.subList(0, 1);
        }
        dead.forEach(lead -> warnings.accept(LEAD.because("Lead " + lead.name() + " holds no signal, so "
                + (most == 1 ? chosen.get(0).name() + " was used" : "it was left out"))));
        return chosen;
    }

    private List<Channel> bySignal(int most) throws IOException, UserException {
        List<Channel> chosen = new ArrayList<>();
        List<Channel> possible = channels.stream()
                .filter(channel -> Units.canBeVoltage(channel.unit()))
                .toList();
        List<Channel> unnamed = possible.stream()
                .filter(channel -> !LeadNames.isOther(channel.name()))
                .toList();
        if (unnamed.size() == 1) {
            if (channels.size() > 1) {
                warnings.accept(LEAD.because(
                        "No lead is named as an ECG; " + unnamed.get(0).name() + " was used"));
            }
            return unnamed;
        }
        for (Channel channel : unnamed.isEmpty() ? possible : unnamed) {
            if (chosen.size() < most && HeartbeatLikeness.holds(preview(channel), rateHz(channel))) {
                chosen.add(channel);
            }
        }
        if (chosen.isEmpty()) {
            throw ask(
                    AmbiguousFileException.Question.LEAD,
                    "no signal is plainly an ECG; choose one with --channel: " + listing());
        }
        warnings.accept(
                LEAD.because("No lead is named as an ECG; " + chosen.get(0).name() + " was chosen by its signal"));
        return chosen;
    }

    private Channel ear() throws IOException, UserException {
        Channel reference = options.reference() == null ? null : named(options.reference(), "--reference");
        List<Channel> others =
                channels.stream().filter(channel -> !channel.equals(reference)).toList();
        List<Channel> named = others.stream()
                .filter(channel -> LeadNames.isEar(channel.name()))
                .toList();
        List<Channel> candidates = !named.isEmpty()
                ? named
                : others.size() == 1
                        ? others
                        : others.stream()
                                .filter(channel -> !isEcg(channel) && Units.canBeVoltage(channel.unit()))
                                .toList();
        if (candidates.size() != 1) {
            throw ask(
                    AmbiguousFileException.Question.LEAD,
                    "it is unclear which is the ear lead; choose it with --channel: " + listing());
        }
        return candidates.get(0);
    }

    /** Finds the channel that the user named. A number is taken as an index, even if a channel has it as its name. */
    private Channel named(String wanted, String option) throws UserException {
        String name = wanted.strip();
        if (name.matches("\\d{1,4}") && Integer.parseInt(name) < channels.size()) {
            return channels.get(Integer.parseInt(name));
        }
        return channels.stream()
                .filter(channel -> channel.name().equals(name))
                .findFirst()
                .or(() -> channels.stream()
                        .filter(channel -> isCalled(channel, name))
                        .findFirst())
                .orElseThrow(() -> new UserException(
                        file.main(), "it has no lead \"" + name + "\"; " + option + " takes one of " + listing()));
    }

    /** A column such as {@code ecg [uV]} matches its name with or without the unit. */
    private static boolean isCalled(Channel channel, String name) {
        String key = FactFields.key(name);
        return !key.isEmpty()
                && (FactFields.key(channel.name()).equals(key)
                        || FactFields.key(channel.name() + channel.unit()).equals(key));
    }

    AmbiguousFileException ask(AmbiguousFileException.Question question, String problem)
            throws IOException, UserException {
        List<AmbiguousFileException.Preview> previews = new ArrayList<>();
        for (Channel channel : channels) {
            previews.add(new AmbiguousFileException.Preview(
                    channel.name(), channel.rateHz(), Units.isVoltage(channel.unit()), preview(channel)));
        }
        return new AmbiguousFileException(file.main(), problem, question, previews);
    }

    private static boolean isEcg(Channel channel) {
        return LeadNames.isEcg(channel.name()) && !Units.isOther(channel.unit());
    }

    private boolean isAlive(Channel channel) throws IOException, UserException {
        return Range.of(preview(channel)).width() > 0
                || Range.of(channel.loader().load(Channel.WHOLE).values()).width() > 0;
    }

    private float[] preview(Channel channel) throws IOException, UserException {
        int count = (int) Math.max(1, Math.min(1 << 20, PREVIEW_SECONDS * rateHz(channel)));
        float[] values = channel.loader().load(count).values();
        return Arrays.copyOf(values, Math.min(count, values.length));
    }

    private double rateHz(Channel channel) {
        return Double.isNaN(channel.rateHz())
                ? Objects.requireNonNullElse(options.rateHz(), GUESSED_RATE_HZ)
                : channel.rateHz();
    }

    private String listing() {
        return IntStream.range(0, channels.size())
                .limit(40)
                .mapToObj(i -> i + " (" + channels.get(i).name() + ")")
                .collect(Collectors.joining(", "));
    }
}
