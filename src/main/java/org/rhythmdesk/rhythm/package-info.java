/** The cluster p-value classifier: features of a sub-episode, the atlas that is trained on them, and its suggestions. */
@NullMarked
package org.rhythmdesk.rhythm;

import org.jspecify.annotations.NullMarked;
