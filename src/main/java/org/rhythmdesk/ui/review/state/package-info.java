/** The view models that the panes of the Review view share. */
@NullMarked
package org.rhythmdesk.ui.review.state;

import org.jspecify.annotations.NullMarked;
