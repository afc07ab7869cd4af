/** The Extensible Data Format 1.0, in which the Lab Streaming Layer records several devices at once. */
@NullMarked
package org.rhythmdesk.io.xdf;

import org.jspecify.annotations.NullMarked;
