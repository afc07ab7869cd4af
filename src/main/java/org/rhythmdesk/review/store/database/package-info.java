/** Connections, transactions, roles, migrations and the audit trail, on SQLite and PostgreSQL alike. */
@NullMarked
package org.rhythmdesk.review.store.database;

import org.jspecify.annotations.NullMarked;
