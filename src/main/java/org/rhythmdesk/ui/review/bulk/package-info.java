/** Galleries in which several episodes are decided together. */
@NullMarked
package org.rhythmdesk.ui.review.bulk;

import org.jspecify.annotations.NullMarked;
