/** The European Data Format: EDF, EDF+ and BioSemi's 24-bit BDF. */
@NullMarked
package org.rhythmdesk.io.edf;

import org.jspecify.annotations.NullMarked;
