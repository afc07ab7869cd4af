/** Heart-rate variability, by the definitions of the 1996 Task Force (doi 10.1161/01.CIR.93.5.1043). */
@NullMarked
package org.rhythmdesk.hrv;

import org.jspecify.annotations.NullMarked;
