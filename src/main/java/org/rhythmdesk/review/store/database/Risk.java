package org.rhythmdesk.review.store.database;

/** A standing warning about where a workspace is kept or how it is reached. */
public enum Risk {
    NETWORK_SHARE(
            "This workspace is on a network share, where SQLite's locks may not hold: a second computer or a lost connection can corrupt it and lose decisions. Move it to a local disk, or share it through PostgreSQL."),
    NO_WRITE_AHEAD_LOG(
            "This workspace's disk does not allow SQLite's write-ahead log, as is usual on a network share: imports will hold up decisions, and unreliable locks can corrupt it. Move it to a local disk, or share it through PostgreSQL."),
    UNENCRYPTED(
            "The connection to the database is not encrypted, so patients' names and recordings can be read on the network. Turn on TLS on the server, and add sslmode=verify-full to the URL."),
    NO_ROLES(
            "This database has no roles yet, so every member can restore, erase and edit the audit trail. Its administrator should run `rhythmdesk set-up-team`.");

    private final String text;

    Risk(String text) {
        this.text = text;
    }

    public String text() {
        return text;
    }
}
