/** The list of episodes, with its search and filters. */
@NullMarked
package org.rhythmdesk.ui.review.worklist;

import org.jspecify.annotations.NullMarked;
