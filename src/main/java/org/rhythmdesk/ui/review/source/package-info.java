/** The document that an episode came from. */
@NullMarked
package org.rhythmdesk.ui.review.source;

import org.jspecify.annotations.NullMarked;
