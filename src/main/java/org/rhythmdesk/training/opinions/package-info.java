/** Calibrates the opinions on the alerts of patients whom the detector never saw. */
@NullMarked
package org.rhythmdesk.training.opinions;

import org.jspecify.annotations.NullMarked;
