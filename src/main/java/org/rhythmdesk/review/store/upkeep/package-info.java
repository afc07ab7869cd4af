/** Backing up, restoring, moving and erasing. */
@NullMarked
package org.rhythmdesk.review.store.upkeep;

import org.jspecify.annotations.NullMarked;
