/** The Review view: the worklist, an episode's strips and evidence, and the way to a signed decision. */
@NullMarked
package org.rhythmdesk.ui.review;

import org.jspecify.annotations.NullMarked;
