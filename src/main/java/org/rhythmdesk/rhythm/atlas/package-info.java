/** Building an atlas, and judging sub-episodes that are being labelled. {@code Atlas} itself is public API, one package up. */
@NullMarked
package org.rhythmdesk.rhythm.atlas;

import org.jspecify.annotations.NullMarked;
