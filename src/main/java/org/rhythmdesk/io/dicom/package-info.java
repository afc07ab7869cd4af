/** DICOM waveforms. */
@NullMarked
package org.rhythmdesk.io.dicom;

import org.jspecify.annotations.NullMarked;
