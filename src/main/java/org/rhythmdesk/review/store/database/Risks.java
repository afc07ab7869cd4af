package org.rhythmdesk.review.store.database;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;

/** Finds the {@link Risk risks} of a workspace. */
public final class Risks {
    private static final Pattern NETWORK_FILE_SYSTEM = Pattern.compile(
            "(?i)(fuse\\.)?(nfs\\d?|cifs|smb\\w*|afpfs|afs|ncpfs|webdav|davfs\\d?|sshfs|9p|ceph\\S*|glusterfs|lustre|gpfs|beegfs|vboxsf|vmhgfs\\S*|prl_fs|rclone|s3fs|gcsfuse|gvfsd-fuse)");

    private Risks() {}

    public static List<Risk> ofFolder(Path folder, boolean hasWriteAheadLog) {
        try {
            // On Windows the real path of a mapped drive is the share's.
            return ofFolder(
                    folder.toRealPath().toString(), Files.getFileStore(folder).type(), hasWriteAheadLog);
        } catch (IOException unknown) {
            return ofFolder(folder.toString(), "", hasWriteAheadLog);
        }
    }

    public static List<Risk> ofFolder(String path, String fileSystem, boolean hasWriteAheadLog) {
        if (path.startsWith("\\\\") || NETWORK_FILE_SYSTEM.matcher(fileSystem).matches()) {
            return List.of(Risk.NETWORK_SHARE);
        }
        return hasWriteAheadLog ? List.of() : List.of(Risk.NO_WRITE_AHEAD_LOG);
    }

    public static List<Risk> ofServer(Location.Server server, Handle handle) {
        boolean encrypted = handle.select("""
                SELECT EXISTS (SELECT 1 FROM pg_stat_ssl WHERE pid = pg_backend_pid() AND ssl)
                OR EXISTS (SELECT 1 FROM pg_stat_gssapi WHERE pid = pg_backend_pid() AND encrypted)""").mapTo(boolean.class).one();
        return ofServer(server, encrypted, Team.isSetUp(handle));
    }

    public static List<Risk> ofServer(Location.Server server, boolean encrypted, boolean hasRoles) {
        List<Risk> risks = new ArrayList<>();
        if (!encrypted && !server.isOnThisMachine()) {
            risks.add(Risk.UNENCRYPTED);
        }
        if (!hasRoles) {
            risks.add(Risk.NO_ROLES);
        }
        return risks;
    }
}
