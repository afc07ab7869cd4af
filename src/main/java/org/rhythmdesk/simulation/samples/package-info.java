/** The simulated episodes and transmissions that ship with the product. */
@NullMarked
package org.rhythmdesk.simulation.samples;

import org.jspecify.annotations.NullMarked;
