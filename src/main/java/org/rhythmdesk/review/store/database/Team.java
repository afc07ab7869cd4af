package org.rhythmdesk.review.store.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.task.UserException;

/**
 * The roles of a team's database. They are named after it, as in {@code rhythmdesk_reviewer}, and the administrator's
 * owns the database and its tables. {@code team.sql} holds their rights.
 */
public final class Team {

    /** The setting that says whether results are countersigned. */
    public static final String COUNTERSIGNING = "countersigning";

    private static final String ADMINISTRATOR_SUFFIX = "_" + Role.ADMINISTRATOR.id();
    /** PostgreSQL cuts a name at 63 bytes. */
    private static final int LONGEST_PREFIX_BYTES = 63 - ADMINISTRATOR_SUFFIX.length();

    private final Database database;

    public Team(Database database) {
        this.database = database;
    }

    /** The roles of whoever is connected. Until a team is set up, every member owns the tables and has them all. */
    public Set<Role> ownRoles() throws UserException {
        return database.read(handle -> ownRoles(database, handle));
    }

    /** Refuses a user who lacks a role. {@code doing} starts the message, as in "Restoring a backup". */
    public void require(Role role, String doing) throws UserException {
        if (!ownRoles().contains(role)) {
            throw new UserException(database.name() + ": " + doing + " needs the " + role.id() + " role, which "
                    + database.reviewer() + " does not have. Nothing was changed.");
        }
    }

    /**
     * Makes the roles if they are missing, and hands the database to the administrator's. Whoever had access through its
     * former owner becomes a reviewer. It can be run again, to change who has which role.
     *
     * @param members the users whose roles are to be replaced; an empty set takes a user's roles away
     * @return every user who now has a role
     */
    public SortedMap<String, Set<Role>> setUp(Map<String, Set<Role>> members) throws UserException {
        if (!database.isServer()) {
            throw new UserException(
                    database.name() + ": a local workspace has no roles. Name a team's PostgreSQL URL.");
        }
        return database.write("Set up team", transaction -> {
            Handle handle = transaction.handle;
            if (!holds(handle, "SELECT rolsuper OR rolcreaterole FROM pg_roles WHERE rolname = session_user")) {
                throw new UserException(database.name() + ": " + database.reviewer()
                        + " may not create roles. Connect as a superuser, such as postgres.");
            }
            Optional<String> existing = prefix(handle);
            String prefix = existing.isPresent() ? existing.get() : createRoles(transaction);
            SortedMap<String, Set<Role>> before = members(handle, prefix);
            for (Map.Entry<String, Set<Role>> member : members.entrySet()) {
                assign(handle, prefix, member.getKey(), member.getValue());
            }
            renewRights(handle);
            SortedMap<String, Set<Role>> after = members(handle, prefix);
            for (String user : members.keySet()) {
                requireExactly(
                        handle, prefix, user, members.getOrDefault(user, Set.of()), after.getOrDefault(user, Set.of()));
                if (!Objects.equals(before.get(user), after.get(user))) {
                    transaction.audit("roles of " + user, words(before.get(user)), words(after.get(user)), null);
                }
            }
            return after;
        });
    }

    /** Such as "reviewer, physician". */
    public static String words(@Nullable Set<Role> roles) {
        return roles == null ? "none" : roles.stream().map(Role::id).collect(Collectors.joining(", "));
    }

    static boolean isSetUp(Handle handle) {
        return prefix(handle).isPresent();
    }

    /** Whether results are countersigned. Until someone chooses, they are in a team that has a physician, and nowhere else. */
    public static boolean countersigns(Handle handle, boolean server) {
        return SharedSettings.read(handle, COUNTERSIGNING)
                .map("on"::equals)
                .orElseGet(() -> server
                        && prefix(handle)
                                .filter(prefix -> holds(handle, physicians(handle, prefix)))
                                .isPresent());
    }

    /** Whether a team has given the connected user the physician's role. */
    public static boolean isNamedPhysician(Handle handle, boolean server) {
        return server
                && prefix(handle)
                        .filter(
                                prefix -> holds(
                                        handle,
                                        physicians(handle, prefix)
                                                + " AND m.member IN (SELECT oid FROM pg_roles WHERE pg_has_role(oid, 'MEMBER') AND (rolname = session_user OR NOT (SELECT rolsuper FROM pg_roles WHERE rolname = session_user)))"))
                        .isPresent();
    }

    /** SQL for whether anyone was given the physician's role. A superuser or the role's creator has it without that, and does not count. */
    private static String physicians(Handle handle, String prefix) {
        return "SELECT count(*) > 0 FROM pg_auth_members m JOIN pg_roles r ON r.oid = m.roleid JOIN pg_roles u ON u.oid = m.member WHERE NOT (m.admin_option AND u.rolcreaterole) AND r.rolname = "
                + literal(handle, prefix + "_" + Role.PHYSICIAN.id());
    }

    private static String literal(Handle handle, String text) {
        return handle.select("SELECT quote_literal(CAST(? AS TEXT))", text)
                .mapTo(String.class)
                .one();
    }

    /** Whether the connected user owns the tables, as an upgrade needs. */
    public static boolean ownsTables(Handle handle) {
        return holds(
                handle, "SELECT pg_has_role(relowner, 'MEMBER') FROM pg_class WHERE oid = to_regclass('workspace')");
    }

    /** Lifts the guards of {@code team.sql} for this transaction, which the server allows only an administrator. */
    public static void administer(Database database, Handle handle) {
        if (database.isServer()) {
            handle.execute("SET LOCAL rhythmdesk.administering = 'on'");
            handle.execute("SET LOCAL idle_in_transaction_session_timeout = 0");
        }
    }

    /** Gives the roles their rights on the tables as they now are. It does nothing where no team is set up. */
    static void renewRights(Handle handle) {
        prefix(handle).ifPresent(prefix -> {
            run(
                    handle,
                    Migrations.resource("team.sql")
                            .replace("{path}", "SET search_path = pg_catalog, {schema}, pg_temp")
                            .replace("{has physician}", physicians(handle, prefix))
                            .replace("{reviewer as text}", literal(handle, name(prefix, Role.REVIEWER)))
                            .replace("{schema}", TableCopy.quoted(text(handle, "SELECT current_schema()")))
                            .replace("{reviewer}", name(prefix, Role.REVIEWER))
                            .replace("{physician}", name(prefix, Role.PHYSICIAN)));
            // An administrator must be able to replace these at the next upgrade.
            for (String function : handle.select(
                            "SELECT CAST(CAST(oid AS regprocedure) AS TEXT) FROM pg_proc WHERE pronamespace = to_regnamespace(quote_ident(current_schema())) AND starts_with(proname, 'guard_')")
                    .mapTo(String.class)
                    .list()) {
                run(handle, "ALTER FUNCTION " + function + " OWNER TO " + name(prefix, Role.ADMINISTRATOR));
            }
        });
    }

    private static Set<Role> ownRoles(Database database, Handle handle) {
        Set<Role> roles = EnumSet.allOf(Role.class);
        if (database.isServer()) {
            prefix(handle)
                    .ifPresent(prefix -> roles.removeIf(role ->
                            !holds(handle, "SELECT pg_has_role(CAST(? AS NAME), 'MEMBER')", prefix + "_" + role.id())));
        }
        return roles;
    }

    private String createRoles(Transaction transaction) throws UserException {
        Handle handle = transaction.handle;
        String prefix = text(handle, "SELECT current_database()");
        if (prefix.getBytes(UTF_8).length > LONGEST_PREFIX_BYTES) {
            throw new UserException(
                    database.name() + ": the roles are named after the database, whose name must not be longer than "
                            + LONGEST_PREFIX_BYTES + " bytes.");
        }
        for (Role role : Role.values()) {
            if (!exists(handle, prefix + "_" + role.id())) {
                run(handle, "CREATE ROLE " + name(prefix, role));
            }
        }
        String reviewer = name(prefix, Role.REVIEWER);
        String administrator = name(prefix, Role.ADMINISTRATOR);
        run(handle, "GRANT " + reviewer + " TO " + name(prefix, Role.PHYSICIAN) + ", " + administrator);
        // Each is made a reviewer by name, so that the role can be taken from one user later.
        for (String user : handle.select("""
                SELECT rolname FROM pg_roles WHERE rolcanlogin AND NOT rolsuper
                AND pg_has_role(oid, (SELECT relowner FROM pg_class WHERE oid = to_regclass('workspace')), 'MEMBER')""").mapTo(String.class).list()) {
            run(handle, "GRANT " + reviewer + " TO " + TableCopy.quoted(user));
        }
        run(handle, "GRANT " + administrator + " TO SESSION_USER");
        run(handle, "ALTER DATABASE " + TableCopy.quoted(prefix) + " OWNER TO " + administrator);
        run(handle, "GRANT CONNECT ON DATABASE " + TableCopy.quoted(prefix) + " TO " + reviewer);
        run(
                handle,
                "ALTER SCHEMA " + TableCopy.quoted(text(handle, "SELECT current_schema()")) + " OWNER TO "
                        + administrator);
        for (String table : database.tables(handle)) {
            run(handle, "ALTER TABLE " + TableCopy.quoted(table) + " OWNER TO " + administrator);
        }
        transaction.audit("roles", null, "enforced", null);
        return prefix;
    }

    private void assign(Handle handle, String prefix, String user, Set<Role> roles) throws UserException {
        if (!exists(handle, user)) {
            throw new UserException(database.name() + ": the server has no user " + user
                    + ". Make one with CREATE USER first. Nothing was changed.");
        }
        for (Role role : Role.values()) {
            if (roles.contains(role)) {
                run(handle, "GRANT " + name(prefix, role) + " TO " + TableCopy.quoted(user));
                continue;
            }
            // From PostgreSQL 16 on, each grantor's grant stands on its own, and REVOKE only warns of the others.
            for (String grantor : handle.select("""
                    SELECT pg_get_userbyid(grantor) FROM pg_auth_members WHERE pg_get_userbyid(roleid) = ? AND pg_get_userbyid(member) = ?
                        AND (current_setting('server_version_num')::int < 160000 OR pg_has_role(grantor, 'USAGE'))""", prefix + "_" + role.id(), user)
                    .mapTo(String.class)
                    .list()) {
                run(
                        handle,
                        "REVOKE " + name(prefix, role) + " FROM " + TableCopy.quoted(user) + " GRANTED BY "
                                + TableCopy.quoted(grantor));
            }
        }
    }

    /** Refuses the whole change if a user still has a role that they were to lose, and names the cause. */
    private void requireExactly(Handle handle, String prefix, String user, Set<Role> wanted, Set<Role> held)
            throws UserException {
        boolean superuser = holds(handle, "SELECT rolsuper FROM pg_roles WHERE rolname = ?", user);
        for (Role role : held) {
            if (wanted.contains(role) || (!wanted.isEmpty() && (role == Role.REVIEWER || superuser))) {
                continue;
            }
            String cause = superuser
                    ? "a superuser has every role"
                    : handle.select("""
                            SELECT 'of the membership in ' || pg_get_userbyid(roleid) || ' that ' || pg_get_userbyid(grantor) || ' granted'
                            FROM pg_auth_members WHERE pg_get_userbyid(member) = ? AND pg_has_role(roleid, CAST(? AS NAME), 'MEMBER')""", user, prefix + "_" + role.id())
                            .mapTo(String.class)
                            .findFirst()
                            .orElse("the server did not take it away");
            throw new UserException(database.name() + ": " + user + " would keep the " + role.id() + " role, because "
                    + cause + ". A superuser must end that first. Nothing was changed.");
        }
    }

    private static SortedMap<String, Set<Role>> members(Handle handle, String prefix) {
        SortedMap<String, Set<Role>> members = new TreeMap<>();
        for (Role role : Role.values()) {
            handle.select(
                            "SELECT rolname FROM pg_roles WHERE rolcanlogin AND pg_has_role(oid, CAST(? AS NAME), 'MEMBER')",
                            prefix + "_" + role.id())
                    .mapTo(String.class)
                    .forEach(user -> members.computeIfAbsent(user, absent -> EnumSet.noneOf(Role.class))
                            .add(role));
        }
        return members;
    }

    /** What the roles' names start with. It comes from the tables' owner, so that a renamed database keeps its roles. */
    private static Optional<String> prefix(Handle handle) {
        return handle.select("SELECT pg_get_userbyid(relowner) FROM pg_class WHERE oid = to_regclass('workspace')")
                .mapTo(String.class)
                .findOne()
                .filter(owner -> owner.endsWith(ADMINISTRATOR_SUFFIX))
                .map(owner -> owner.substring(0, owner.length() - ADMINISTRATOR_SUFFIX.length()))
                .filter(prefix -> exists(handle, prefix + "_" + Role.REVIEWER.id()));
    }

    private static String name(String prefix, Role role) {
        return TableCopy.quoted(prefix + "_" + role.id());
    }

    private static boolean exists(Handle handle, String role) {
        return holds(handle, "SELECT count(*) > 0 FROM pg_roles WHERE rolname = ?", role);
    }

    private static boolean holds(Handle handle, String sql, Object... arguments) {
        return handle.select(sql, arguments).mapTo(boolean.class).one();
    }

    private static String text(Handle handle, String sql) {
        return handle.select(sql).mapTo(String.class).one();
    }

    /** Passes SQL to the server as it is, since Jdbi would read parameters into names and function bodies. */
    public static void run(Handle handle, String sql) {
        try (Statement statement = handle.getConnection().createStatement()) {
            statement.execute(sql);
        } catch (SQLException failure) {
            throw new UnableToExecuteStatementException(failure, null);
        }
    }
}
