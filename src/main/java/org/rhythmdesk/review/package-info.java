/** The workspace: episodes, decisions and the audit trail, on SQLite or PostgreSQL. Start at {@link org.rhythmdesk.review.Workspace}. */
@NullMarked
package org.rhythmdesk.review;

import org.jspecify.annotations.NullMarked;
