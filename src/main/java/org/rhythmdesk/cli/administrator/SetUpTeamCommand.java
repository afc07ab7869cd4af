package org.rhythmdesk.cli.administrator;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.database.Risk;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

/** {@code rhythmdesk set-up-team}. */
@CommandLine.Command(
        name = "set-up-team",
        description =
                "Makes PostgreSQL enforce the roles of reviewer, physician and administrator, and says who has which.",
        footer =
                "Connect as a superuser. It upgrades the database if need be, and its present members become reviewers. Each user named gets exactly the roles given. Run it again to change them.")
public final class SetUpTeamCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "URL", description = "postgresql://NAME@HOST/DATABASE")
    String url = "";

    @CommandLine.Option(
            names = "--reviewers",
            split = ",",
            paramLabel = "USER",
            description = "Database users who import, decide and sign off.")
    List<String> reviewers = new ArrayList<>();

    @CommandLine.Option(
            names = "--physicians",
            split = ",",
            paramLabel = "USER",
            description = "Reviewers who are physicians.")
    List<String> physicians = new ArrayList<>();

    @CommandLine.Option(
            names = "--administrators",
            split = ",",
            paramLabel = "USER",
            description = "Reviewers who also restore, erase and upgrade.")
    List<String> administrators = new ArrayList<>();

    @CommandLine.Option(
            names = "--remove",
            split = ",",
            paramLabel = "USER",
            description = "Users who lose their roles.")
    List<String> removed = new ArrayList<>();

    @Override
    public Integer call() throws UserException {
        if (!(WorkspaceOptions.parse(this, url) instanceof Location.Server server)) {
            throw wrongUsage("A team's database is a URL such as postgresql://NAME@HOST/DATABASE");
        }
        Map<String, Set<Role>> members = new TreeMap<>();
        Map.of(Role.REVIEWER, reviewers, Role.PHYSICIAN, physicians, Role.ADMINISTRATOR, administrators)
                .forEach((role, users) ->
                        users.forEach(user -> members.computeIfAbsent(user, absent -> EnumSet.noneOf(Role.class))
                                .add(role)));
        for (String user : removed) {
            if (members.put(user, Set.of()) != null) {
                throw wrongUsage(user + " cannot be both given a role and removed");
            }
        }
        try (Desk desk =
                WorkspaceOptions.signIn(Desk.Request.of(AppFolders.ofUser()).at(server))) {
            desk.workspace().risks().stream()
                    .filter(risk -> risk != Risk.NO_ROLES)
                    .forEach(risk -> err().println("Warning: " + risk.text()));
            SortedMap<String, Set<Role>> team = desk.workspace().team().setUp(members);
            print("The server now enforces these roles in %s:", server);
            team.forEach((user, roles) -> print("  %s: %s", user, Team.words(roles)));
        }
        return 0;
    }
}
