package org.rhythmdesk.cli.clinician;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.review.Attention;
import org.rhythmdesk.review.Enrolment;
import org.rhythmdesk.review.store.patients.Roster;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

/** The commands for the roster and the transmissions. They print patients' IDs, and never their names. */
public final class PatientCommands {
    private PatientCommands() {}

    @CommandLine.Command(
            name = "roster",
            description =
                    "Lists the patients with their monitors, the silent ones first, and sets the clinic's limits.")
    public static final class ShowRoster extends Subcommand {
        private static final String LINE = "%-24s %-19s %-11s %-8s %-8s %-5s %-11s %s";

        @CommandLine.Option(
                names = "--silent-days",
                paramLabel = "DAYS",
                description = "Sets after how long a monitor counts as silent; at first 35.")
        @Nullable
        Integer silentDays;

        @CommandLine.Option(
                names = "--burden-limit",
                paramLabel = "PERCENT",
                description = "Sets the AF burden above which a transmission needs attention; at first 5.")
        @Nullable
        Double burdenLimit;

        @CommandLine.Option(
                names = "--patient",
                paramLabel = "ID",
                description = "Lists only this patient, and sets --burden-limit for them alone.")
        @Nullable
        String patientId;

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = workspace.openExisting(this)) {
                Roster roster = desk.workspace().roster();
                if (patientId != null && burdenLimit != null) {
                    roster.setBurdenLimit(patientId, burdenLimit);
                }
                Double clinicLimit = patientId == null ? burdenLimit : null;
                if (silentDays != null || clinicLimit != null) {
                    Roster.Limits before = roster.limits();
                    roster.setLimits(new Roster.Limits(
                            Objects.requireNonNullElse(silentDays, before.silentDays()),
                            Objects.requireNonNullElse(clinicLimit, before.burdenPercent())));
                }
                print(LINE, "Patient", "Status", "Last heard", "Battery", "Burden", "Open", "Implanted", "Device");
                roster.list(Instant.now()).stream()
                        .filter(entry -> patientId == null || entry.id().equals(patientId))
                        .forEach(entry -> print(
                                LINE,
                                entry.id(),
                                entry.state().title(),
                                Optional.ofNullable(entry.lastHeard())
                                        .map(heard -> LocalDate.ofInstant(heard, ZoneId.systemDefault())
                                                .toString())
                                        .orElse("never"),
                                Objects.toString(entry.battery(), ""),
                                Optional.ofNullable(entry.burdenPercent())
                                        .map(Attention::percent)
                                        .orElse(""),
                                entry.openEpisodes(),
                                Objects.toString(entry.implantDate(), ""),
                                entry.device()));
            }
            return 0;
        }
    }

    @CommandLine.Command(name = "enrol", description = "Starts to expect transmissions from a patient, who may be new.")
    public static final class Enrol extends Subcommand {
        @CommandLine.Parameters(paramLabel = "PATIENT", description = "The ID that their transmissions will give.")
        String id = "";

        @CommandLine.Option(names = "--family-name", paramLabel = "NAME", description = "Their family name.")
        String familyName = "";

        @CommandLine.Option(names = "--given-name", paramLabel = "NAME", description = "Their given name.")
        String givenName = "";

        @CommandLine.Option(names = "--born", paramLabel = "DATE", description = "As 1950-01-31.")
        String born = "";

        @CommandLine.Option(names = "--device-model", paramLabel = "MODEL", description = "The monitor's model.")
        String model = "";

        @CommandLine.Option(names = "--serial", paramLabel = "NUMBER", description = "The monitor's serial number.")
        String serial = "";

        @CommandLine.Option(names = "--implanted", paramLabel = "DATE", description = "As 2026-01-31.")
        String implanted = "";

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = WorkspaceOptions.open(this, workspace.request(this))) {
                desk.workspace()
                        .roster()
                        .enrol(new Enrolment(id, familyName, givenName, born, model, serial, implanted));
            }
            print("Enrolled %s.", id);
            return 0;
        }
    }

    @CommandLine.Command(
            name = "discharge",
            description = "Stops expecting transmissions from a patient. Nothing is deleted.")
    public static final class Discharge extends Subcommand {
        @CommandLine.Parameters(paramLabel = "PATIENT", description = "The patient, as in the roster.")
        String id = "";

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = workspace.openExisting(this)) {
                desk.workspace().roster().discharge(id);
            }
            print("Discharged %s.", id);
            return 0;
        }
    }

    @CommandLine.Command(
            name = "attach",
            description = "Gives an episode without a trace the one in a report or a recording.")
    public static final class Attach extends Subcommand {
        @CommandLine.Parameters(index = "0", paramLabel = "EPISODE", description = "The episode, as in the export.")
        String episode = "";

        @CommandLine.Parameters(index = "1", paramLabel = "FILE", description = "The file that shows it.")
        Path file = Path.of("");

        @CommandLine.Mixin
        ReadingOptions reading = new ReadingOptions();

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            ReadOptions options = reading.toReadOptions();
            if (options.part() == null && Recordings.parts(file, options).size() > 1) {
                throw new UserException(file, "it holds several episodes; name this one with --part N");
            }
            try (Desk desk = workspace.openExisting(this)) {
                desk.importer().attach(desk.workspace().episodes().idOf(episode), Recordings.read(file, options));
            }
            print("%s now has its trace.", episode);
            return 0;
        }
    }
}
