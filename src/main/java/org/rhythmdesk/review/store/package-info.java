/** The workspace: episodes, decisions and the audit trail, on SQLite or PostgreSQL. Start at {@link org.rhythmdesk.review.store.Workspace}. */
@NullMarked
package org.rhythmdesk.review.store;

import org.jspecify.annotations.NullMarked;
