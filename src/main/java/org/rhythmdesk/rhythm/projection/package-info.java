/** The learned space in which an atlas finds neighbours, and which measurements placed a point there. */
@NullMarked
package org.rhythmdesk.rhythm.projection;

import org.jspecify.annotations.NullMarked;
