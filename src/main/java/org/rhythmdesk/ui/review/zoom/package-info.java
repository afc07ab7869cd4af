/** One strip enlarged, with calipers and the correction of beats. */
@NullMarked
package org.rhythmdesk.ui.review.zoom;

import org.jspecify.annotations.NullMarked;
