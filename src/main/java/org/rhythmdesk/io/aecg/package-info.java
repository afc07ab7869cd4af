/** HL7's annotated ECG (aECG). */
@NullMarked
package org.rhythmdesk.io.aecg;

import org.jspecify.annotations.NullMarked;
