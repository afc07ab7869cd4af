/** What reviewers decide and sign, with undo, and the results that follow. */
@NullMarked
package org.rhythmdesk.review.store.decisions;

import org.jspecify.annotations.NullMarked;
