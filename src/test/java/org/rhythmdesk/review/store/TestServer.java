package org.rhythmdesk.review.store;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.task.UserException;

/** The throwaway PostgreSQL that {@code .ci/with-postgres} starts. Without it, the tests that ask for one are skipped. */
public final class TestServer {
    public static final List<String> REVIEWERS = List.of("anna", "ben", "carla", "dmitri");

    /** This test process's own server, among those that the variable lists. */
    private static final String ADDRESS = Optional.ofNullable(System.getenv("RHYTHMDESK_TEST_SERVER"))
            .map(list -> list.split(","))
            .map(addresses -> addresses[Integer.getInteger("rhythmdesk.fork", 0) % addresses.length])
            .orElse(null);

    private final String database = "clinic_" + Long.toHexString(System.nanoTime());

    /** A new, empty database that all its reviewers own, as the first release had it. */
    public TestServer() throws SQLException {
        assumeTrue(ADDRESS != null, "No PostgreSQL: run the tests through .ci/with-postgres");
        administer("DO $$ BEGIN CREATE ROLE clinic; "
                + REVIEWERS.stream()
                        .map(name -> "CREATE USER " + name + " IN ROLE clinic PASSWORD '"
                                + System.getenv("RHYTHMDESK_TEST_PASSWORD") + "'; ")
                        .collect(Collectors.joining())
                + "EXCEPTION WHEN duplicate_object THEN NULL; END $$");
        administer("CREATE DATABASE " + database + " OWNER clinic");
    }

    public String name() {
        return database;
    }

    public String url(String user) {
        return "jdbc:postgresql://" + ADDRESS + "/" + database + "?user=" + user;
    }

    /** Has the server enforce roles: anna and ben administer, carla is a physician, and dmitri only reviews. */
    public TestServer withRoles() throws UserException {
        try (Workspace workspace = Workspace.open(Location.parse(url("admin")), "", Path.of("unused"))) {
            workspace
                    .team()
                    .setUp(Map.of(
                            "anna",
                            Set.of(Role.ADMINISTRATOR),
                            "ben",
                            Set.of(Role.ADMINISTRATOR),
                            "carla",
                            Set.of(Role.PHYSICIAN)));
        }
        return this;
    }

    public Connection connect(String user) throws SQLException {
        return DriverManager.getConnection(url(user));
    }

    /** Runs SQL as a user with psql could. */
    public void execute(String user, String sql) throws SQLException {
        try (Connection connection = connect(user);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    public void dropConnections() throws SQLException {
        administer("SELECT pg_terminate_backend(pid, 600000) FROM pg_stat_activity WHERE datname = '" + database + "'");
    }

    private static void administer(String sql) throws SQLException {
        try (Connection connection =
                        DriverManager.getConnection("jdbc:postgresql://" + ADDRESS + "/postgres?user=admin");
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
