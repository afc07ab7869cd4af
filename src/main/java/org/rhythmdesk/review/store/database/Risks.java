package org.rhythmdesk.review.store.database;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;

/** The standing warnings about where a workspace is kept and how it is reached. */
public final class Risks {
    private static final Pattern NETWORK_FILE_SYSTEM = Pattern.compile(
            "(?i)(fuse\\.)?(nfs\\d?|cifs|smb\\w*|afpfs|afs|ncpfs|webdav|davfs\\d?|sshfs|9p|ceph\\S*|glusterfs|lustre|gpfs|beegfs|vboxsf|vmhgfs\\S*|prl_fs|rclone|s3fs|gcsfuse|gvfsd-fuse)");
    private static final String SHARE_ADVICE = "Move it to a local disk, or share it through PostgreSQL.";

    private Risks() {}

    public static List<String> ofFolder(Path folder, boolean hasWriteAheadLog) {
        try {
            // On Windows the real path of a mapped drive is the share's.
            return ofFolder(
                    folder.toRealPath().toString(), Files.getFileStore(folder).type(), hasWriteAheadLog);
        } catch (IOException unknown) {
            return ofFolder(folder.toString(), "", hasWriteAheadLog);
        }
    }

    public static List<String> ofFolder(String path, String fileSystem, boolean hasWriteAheadLog) {
        if (path.startsWith("\\\\") || NETWORK_FILE_SYSTEM.matcher(fileSystem).matches()) {
            return List.of(
                    "This workspace is on a network share, where SQLite's locks may not hold: a second computer or a lost connection can corrupt it and lose decisions. "
                            + SHARE_ADVICE);
        }
        return hasWriteAheadLog
                ? List.of()
                : List.of(
                        "This workspace's disk does not allow SQLite's write-ahead log, as is usual on a network share: imports will hold up decisions, and unreliable locks can corrupt it. "
                                + SHARE_ADVICE);
    }

    public static List<String> ofServer(Location.Server server, Handle handle) {
        boolean encrypted = handle.select("""
                SELECT EXISTS (SELECT 1 FROM pg_stat_ssl WHERE pid = pg_backend_pid() AND ssl)
                OR EXISTS (SELECT 1 FROM pg_stat_gssapi WHERE pid = pg_backend_pid() AND encrypted)""").mapTo(boolean.class).one();
        return ofServer(server, encrypted, Team.isSetUp(handle));
    }

    public static List<String> ofServer(Location.Server server, boolean encrypted, boolean hasRoles) {
        List<String> risks = new ArrayList<>();
        if (!encrypted && !server.isOnThisMachine()) {
            risks.add(
                    "The connection to the database is not encrypted, so patients' names and recordings can be read on the network. Turn on TLS on the server, and add sslmode=verify-full to the URL.");
        }
        if (!hasRoles) {
            risks.add(Team.NO_ROLES);
        }
        return risks;
    }
}
