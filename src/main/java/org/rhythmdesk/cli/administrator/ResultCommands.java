package org.rhythmdesk.cli.administrator;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.report.exchange.Delivery;
import org.rhythmdesk.report.exchange.Transport;
import org.rhythmdesk.review.store.decisions.Addressing;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

/** The commands that decide how results reach the medical record. */
public final class ResultCommands {
    private ResultCommands() {}

    @CommandLine.Command(
            name = "countersigning",
            description = "Shows or sets whether true, flagged and serious episodes need a physician's signature.")
    public static final class RequireCountersigning extends Subcommand {
        @CommandLine.Parameters(
                paramLabel = "on|off",
                arity = "0..1",
                description = "Switching it off makes every result that waits for the physician final.")
        @Nullable
        String state;

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            if (state != null && !List.of("on", "off").contains(state)) {
                throw wrongUsage("Give on or off, not '" + state + "'");
            }
            try (Desk desk = workspace.openExisting(this)) {
                if (state != null) {
                    desk.workspace().countersigning().require(state.equals("on"));
                }
                print("Countersigning is %s.", desk.workspace().countersigning().isRequired() ? "on" : "off");
                if (state != null) {
                    desk.deliver().problems().forEach(err()::println);
                }
            }
            return 0;
        }
    }

    @CommandLine.Command(
            name = "outbox",
            description = "Sets the folder that receives each signed result, and sends the results that wait.")
    public static final class SetOutbox extends Subcommand {
        @CommandLine.Parameters(
                paramLabel = "FOLDER",
                arity = "0..1",
                description = "An existing folder. Without it, the outbox stays as it is.")
        @Nullable
        Path folder;

        @CommandLine.Option(
                names = "--format",
                paramLabel = "hl7|fhir|transaction",
                description = "Default: as set before, or hl7.")
        Outbox.@Nullable Format format;

        @CommandLine.Option(
                names = "--mllp",
                paramLabel = "HOST:PORT",
                description = "Has `serve` send HL7 messages there, in place of a folder.")
        @Nullable
        String receiver;

        @CommandLine.Option(
                names = "--set",
                paramLabel = "NAME=VALUE",
                description =
                        "What the record system expects as sending-application, sending-facility, receiving-application, receiving-facility, provider, location or patient-system.")
        Map<String, String> addressing = new LinkedHashMap<>();

        @CommandLine.Option(names = "--off", description = "Ends the sending.")
        boolean off;

        @CommandLine.Option(
                names = "--resend",
                paramLabel = "EPISODE",
                description = "Sends this episode's final result, whether or not it was sent before.")
        List<String> resend = new ArrayList<>();

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            if (off && (folder != null || format != null || !resend.isEmpty())) {
                throw wrongUsage("--off goes with no folder, --format or --resend");
            }
            if (receiver != null && (off || folder != null || format != null)) {
                throw wrongUsage("--mllp goes with no folder, --format or --off");
            }
            Addressing changes = changes();
            try (Desk desk = workspace.openExisting(this)) {
                Outbox outbox = desk.workspace().outbox();
                if (!addressing.isEmpty()) {
                    outbox.address(changes);
                }
                if (receiver != null) {
                    Transport.parse(receiver);
                    outbox.setReceiver(receiver);
                } else if (off) {
                    outbox.set(null);
                } else if (folder != null || format != null) {
                    Optional<Outbox.Target> before = outbox.target();
                    desk.setOutbox(new Outbox.Target(
                            folder != null
                                    ? folder
                                    : before.orElseThrow(() -> wrongUsage("No outbox is set; name its folder"))
                                            .folder(),
                            format != null
                                    ? format
                                    : before.map(Outbox.Target::format).orElse(Outbox.Format.HL7)));
                }
                for (String episode : resend) {
                    outbox.sendAgain(desk.workspace().episodes().load(episode).summary());
                }
                Delivery.Outcome outcome = desk.deliver();
                outcome.problems().forEach(err()::println);
                Optional<String> sendsTo = outbox.receiver();
                outbox.target()
                        .ifPresentOrElse(
                                target -> print(
                                        "Outbox %s (%s): %d sent now, %d waiting.",
                                        target.folder(), target.format().title(), outcome.sent(), outcome.waiting()),
                                () -> print(
                                        "%s",
                                        sendsTo.map(address -> "The service sends to " + address + ": "
                                                        + outcome.waiting() + " waiting.")
                                                .orElse("No outbox is set.")));
                return outcome.waiting() > 0 && !outcome.problems().isEmpty() ? Refusals.REFUSED : 0;
            }
        }

        private Addressing changes() {
            Map<Addressing.Field, String> changes = new EnumMap<>(Addressing.Field.class);
            addressing.forEach((name, value) -> changes.put(
                    Stream.of(Addressing.Field.values())
                            .filter(field -> field.id().equals(name))
                            .findAny()
                            .orElseThrow(() -> wrongUsage("--set knows no '" + name + "'")),
                    value.strip()));
            if (!changes.getOrDefault(Addressing.Field.PATIENT_SYSTEM, "").matches("((https?|urn):\\S+)?")) {
                throw wrongUsage("patient-system is a URI, such as urn:oid:1.2.3");
            }
            return new Addressing(changes);
        }
    }
}
