/** Finds the stretches of a lead that cannot be trusted. */
@NullMarked
package org.rhythmdesk.quality;

import org.jspecify.annotations.NullMarked;
