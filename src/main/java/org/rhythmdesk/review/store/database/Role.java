package org.rhythmdesk.review.store.database;

/** What a person may do in a workspace. On a server each is a PostgreSQL role; a local workspace's user has them all. */
public enum Role {
    /** Imports, decides, signs off, exports and backs up. */
    REVIEWER,
    /** A reviewer who also countersigns, and sends episodes back. */
    PHYSICIAN,
    /** A reviewer who also restores, erases, upgrades, and sets the outbox and whether results are countersigned. */
    ADMINISTRATOR;

    public String id() {
        return Columns.id(this);
    }
}
