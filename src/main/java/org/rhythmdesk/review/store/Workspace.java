package org.rhythmdesk.review.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.io.source.files.PrivateFiles;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.review.store.database.Announcements;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.InboxLedger;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.database.Migrations;
import org.rhythmdesk.review.store.database.Presence;
import org.rhythmdesk.review.store.database.Risk;
import org.rhythmdesk.review.store.database.Risks;
import org.rhythmdesk.review.store.database.ServiceRuns;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.decisions.Consequences;
import org.rhythmdesk.review.store.decisions.Countersigning;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.review.store.decisions.Phrases;
import org.rhythmdesk.review.store.decisions.Results;
import org.rhythmdesk.review.store.episodes.AtlasVersions;
import org.rhythmdesk.review.store.episodes.Episodes;
import org.rhythmdesk.review.store.episodes.Evidence;
import org.rhythmdesk.review.store.episodes.MapPlaces;
import org.rhythmdesk.review.store.episodes.SubEpisodes;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.patients.PatientPlans;
import org.rhythmdesk.review.store.patients.Patients;
import org.rhythmdesk.review.store.patients.Roster;
import org.rhythmdesk.review.store.transmissions.Transmissions;
import org.rhythmdesk.review.store.upkeep.Backups;
import org.rhythmdesk.review.store.upkeep.Erasing;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Episodes and decisions, on this machine or on a team's server. Safe to use from several threads and processes. */
public final class Workspace implements AutoCloseable {

    private final Location location;
    private final Database database;
    private final Backups backups;

    private final List<Risk> risks;
    private final ProtectedFiles.Protection protection;

    private Workspace(Location location, Database database, Backups backups, List<Risk> risks) {
        this.risks = risks;
        protection = location instanceof Location.Local local ? ProtectedFiles.ofWorkspace(local.file()) : () -> {};
        this.location = location;
        this.database = database;
        this.backups = backups;
    }

    /**
     * Opens a workspace, creating or upgrading it as needed.
     *
     * @param reviewer who decides on a local workspace; on a server it is the database's user
     * @param serverBackups where a server's workspace is backed up before an upgrade; a local one has its own folder
     */
    public static Workspace open(Location location, String reviewer, Path serverBackups) throws UserException {
        return open(location, reviewer, serverBackups, Migrations.CURRENT);
    }

    public static Workspace open(Path folder, String reviewer) throws UserException {
        return open(new Location.Local(folder), reviewer, folder);
    }

    static Workspace open(Location location, String reviewer, Path serverBackups, Migrations migrations)
            throws UserException {
        Database database = location instanceof Location.Local local
                ? openFile(local)
                : Database.postgres((Location.Server) location);
        database.endWritesWith(Consequences::follow);
        try {
            Backups backups = new Backups(
                    database,
                    migrations,
                    location instanceof Location.Local local ? local.folder().resolve("backups") : serverBackups);
            int version = migrations.versionOf(database);
            if (version < migrations.latest()) {
                if (version > 0) {
                    if (database.isServer() && !database.read(Team::ownsTables)) {
                        throw new UserException(
                                database.name()
                                        + ": this workspace must be upgraded, which only an administrator can do. Ask one to open it once with this version.");
                    }
                    backups.automatic("before-format-" + migrations.latest(), Progress.NONE);
                }
                migrations.apply(database);
            }
            List<Risk> risks;

            if (location instanceof Location.Server server) {
                risks = database.read(handle -> Risks.ofServer(server, handle));
                database.setReviewer(database.read(handle ->
                        handle.select("SELECT session_user").mapTo(String.class).one()));
            } else {
                risks = Risks.ofFolder(((Location.Local) location).folder(), database.useWriteAheadLog());
                database.setReviewer(checked(reviewer));
            }
            return new Workspace(location, database, backups, risks);
        } catch (UserException | RuntimeException failure) {
            database.close();
            throw failure;
        }
    }

    public Location location() {
        return location;
    }

    /** The risks of where the workspace is kept and how it is reached. A front shows them for as long as it is open. */
    public List<String> warnings() {
        return risks.stream().map(Risk::text).toList();
    }

    public List<Risk> risks() {
        return risks;
    }

    public Team team() {
        return new Team(database);
    }

    public boolean isShared() {
        return database.isServer();
    }

    public String reviewer() {
        return database.reviewer();
    }

    public void switchReviewer(String name) throws UserException {
        if (isShared()) {
            throw new UserException(
                    "On a shared workspace the reviewer is the database's user. Connect as another user to change it.");
        }
        database.setReviewer(checked(name));
    }

    /** Grows with every change by anyone, so that a window can tell cheaply when to look again. */
    public long revision() throws UserException {
        return database.connected(Database::revision);
    }

    public Episodes episodes() {
        return new Episodes(database);
    }

    public Worklist worklist() {
        return new Worklist(database);
    }

    public Decisions decisions() {
        return new Decisions(database);
    }

    public SubEpisodes subEpisodes() {
        return new SubEpisodes(database);
    }

    public Transmissions transmissions() {
        return new Transmissions(database);
    }

    public Roster roster() {
        return new Roster(database);
    }

    public Patients patients() {
        return new Patients(database);
    }

    public Erasing erasing() {
        return new Erasing(database, backups);
    }

    public PatientPlans plans() {
        return new PatientPlans(database);
    }

    public Countersigning countersigning() {
        return new Countersigning(database);
    }

    public Results results() {
        return new Results(database);
    }

    public Evidence evidence() {
        return new Evidence(database);
    }

    public Phrases phrases() {
        return new Phrases(database);
    }

    public Outbox outbox() {
        return new Outbox(database);
    }

    public AuditTrail audit() {
        return new AuditTrail(database);
    }

    public Announcements announcements() {
        return new Announcements(database);
    }

    public ServiceRuns serviceRuns() {
        return new ServiceRuns(database);
    }

    public Presence presence() {
        return new Presence(database);
    }

    public SharedSettings settings() {
        return new SharedSettings(database);
    }

    public AtlasVersions atlases() {
        return new AtlasVersions(database);
    }

    public MapPlaces mapPlaces() {
        return new MapPlaces(database);
    }

    public InboxLedger inboxLedger() {
        return new InboxLedger(database);
    }

    public Backups backups() {
        return backups;
    }

    @Override
    public void close() {
        protection.close();
        database.close();
    }

    Database database() {
        return database;
    }

    private static String checked(String reviewer) throws UserException {
        if (reviewer.isBlank()) {
            throw new UserException("The reviewer's name must not be empty.");
        }
        return Columns.text(reviewer.strip());
    }

    private static Database openFile(Location.Local local) throws UserException {
        if (Files.exists(local.folder()) && !Files.isDirectory(local.folder())) {
            throw new UserException(local.folder(), "is a file; a workspace is a folder");
        }
        try {
            PrivateFiles.createFolder(local.folder());
            // SQLite gives its log files the permissions of the database.
            PrivateFiles.createFile(local.file());
        } catch (IOException failure) {
            throw new UserException(local.folder(), failure);
        }
        return Database.sqlite(local.file());
    }
}
