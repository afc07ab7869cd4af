/** How recordings reach a workspace: an import, or a watched inbox. */
@NullMarked
package org.rhythmdesk.review.intake;

import org.jspecify.annotations.NullMarked;
