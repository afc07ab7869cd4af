/** A simulated implanted monitor: what happens to its signal, how it senses, and the alerts that it raises. */
@NullMarked
package org.rhythmdesk.simulation.monitor;

import org.jspecify.annotations.NullMarked;
